/* A clock that counts the up-time of a set of units: it runs as many times faster than the
 * calendar as there are units up. On it, independent units fail as one Poisson process. */
#pragma once

#include "core/figures.h"

/* Failures' readings of the clock, in order, and its reading at the end. */
typedef struct {
    const double *times;
    size_t count;
    double total;
} Arrivals;

typedef struct {
    GArray *starts; /* of double */
    GArray *ends;
} UptimeClock;

UptimeClock uptime_clock_new(void);
void uptime_clock_clear(UptimeClock *clock);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(UptimeClock, uptime_clock_clear)

/* Add each unit's up-time, in any unit and not below 0; then wind the clock; then read it. */
void uptime_clock_add(UptimeClock *clock, const SpanSet *up);
void uptime_clock_wind(UptimeClock *clock);

/* Sorts the calendar times, and turns them into readings in place. */
Arrivals uptime_clock_read(const UptimeClock *clock, double *times, size_t count);
