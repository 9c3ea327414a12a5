/* The three periods of a comparison, and whether the tickets cover them. */
#pragma once

#include "core/comparison.h"
#include "fit/settings.h"

typedef struct {
    Instant at;
    Seconds length; /* 0: as many whole days as the tickets allow */
} PhaseRules;

/* `starts` are those of all rows of tickets, in order, and `sources` is an array of SourceRecord.
 * Returns why the periods can't be compared, or NULL if they can. */
char *phases_choose(PhaseRules rules, const GArray *starts, const GArray *sources,
                    const FitSettings *settings, Span periods[PHASE_COUNT]);

static inline Span phases_hull(const Span periods[PHASE_COUNT]) {
    return span_hull(periods[PHASE_EARLIER], periods[PHASE_AFTER]);
}
