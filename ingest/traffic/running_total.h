/* Tells a running total from traffic, which falls about as often as it rises. */
#pragma once

#include "core/records.h"

/* Counts of series, or of long stretches of them. */
typedef struct {
    int64_t climbing;
    int64_t wavering;
} Climbs;

/* The samples are one series', in order of time. */
void climbs_see(Climbs *climbs, const Sample *samples, size_t count);

static inline bool climbs_are_usual(const Climbs *climbs) {
    return climbs->climbing > climbs->wavering;
}
