/* Tells a running total from traffic, which falls about as often as it rises. */
#pragma once

#include "core/records.h"

/* Counts of series, or of long stretches of them. */
typedef struct {
    int64_t climbing;
    int64_t wavering;
} Trend;

/* The samples are one series', in order of time. */
void trend_see(Trend *trend, const Sample *samples, size_t count);

static inline bool trend_is_cumulative(const Trend *trend) {
    return trend->climbing > trend->wavering;
}
