/* Whether the tickets' clock is the traffic's. The tickets are shifted by each half hour up to 14
 * hours either way, and scored by how sharply traffic falls at their starts and rises at their
 * ends. Each source and each season is judged by itself too, since its clock alone may be off. */
#pragma once

#include "fit/witness/readings.h"

enum { MOST_SHIFT = 28, SHIFTS = 2 * MOST_SHIFT + 1 };

typedef struct {
    Instant start;
    const char *source;
    double scores[SHIFTS];
} ShiftTrial;

/* An array of ShiftTrial, for at most `most` of the readings. */
GArray *clocks_try(const Trace *trace, const GArray *readings, guint most);

/* The trials of all sites. */
typedef GPtrArray ClockPolls;

ClockPolls *clocks_polls_new(void);
void clocks_vote(ClockPolls *polls, const GArray *trials);

/* By how much the tickets, or some of them, are late; 0 unless that is clear, and an hour or more.
 */
Seconds clocks_offset(const ClockPolls *polls);

/* Sentences on an offset that is not 0, and on the zone that would explain it, for files that were
 * read in `zone` and are from about `time`. */
char *clocks_explain(const ClockPolls *polls, const Zone *zone, Instant time);
