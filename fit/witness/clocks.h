/* Whether the tickets' clock is the traffic's. The tickets are shifted by each half hour up to 14
 * hours either way, and scored by how sharply traffic falls at their starts and rises at their
 * ends.
 */
#pragma once

#include "fit/witness/readings.h"

enum { MOST_SHIFT = 28, SHIFTS = 2 * MOST_SHIFT + 1, SHIFT_BINS = 251 };

typedef struct {
    Instant start;
    double scores[SHIFTS];
} ShiftTrial;

/* An array of ShiftTrial, for at most `most` of the readings. */
GArray *clocks_try(const Trace *trace, const GArray *readings, guint most);

/* The tickets of one hour share a bin, so that a storm has one vote. */
typedef struct {
    guint counts[SHIFT_BINS];
    double sums[SHIFT_BINS][SHIFTS];
} ShiftVotes;

void clocks_vote(ShiftVotes *votes, const GArray *trials);

/* By how much the tickets are late; 0 unless that is clear, and an hour or more. */
Seconds clocks_offset(const ShiftVotes *votes);

/* A sentence on the zone that would explain the offset, for files that were read in `zone`. */
char *clocks_suggest_zone(Seconds offset, const Zone *zone, Instant time);
