/* Points in time, in whole seconds, and the calendar. */
#pragma once

#include "core/error.h"

#include <stdint.h>

/* Seconds since 1970-01-01 00:00 UTC. */
typedef int64_t Instant;
/* The same count as a local clock shows it. Only a zone can turn it into an Instant. */
typedef int64_t WallTime;
typedef int64_t Seconds;

/* Stand-ins for "no start" and "no end", small enough that differences can't overflow. */
#define INSTANT_DAWN (-(INT64_C(1) << 50))
#define INSTANT_FOREVER (INT64_C(1) << 50)

#define MINUTE INT64_C(60)
#define HOUR (60 * MINUTE)
#define DAY (24 * HOUR)
#define WEEK (7 * DAY)
#define YEAR (365 * DAY)
/* 1970-01-05, from which weeks are counted. */
#define FIRST_MONDAY (4 * DAY)

typedef struct {
    int year;
    int month;
    int day;
} Date;

/* The start of that day, or false when the calendar has no such day. */
MUST_CHECK bool date_to_wall(Date date, WallTime *midnight);
/* For the years 1 to 9999. */
Date date_of_wall(WallTime wall);

/* The largest multiple of `step` that is at most `value`, for negative values too. */
static inline int64_t floor_to(int64_t value, int64_t step) {
    const int64_t rest = value % step;
    return value - (rest < 0 ? rest + step : rest);
}

static inline double to_hours(Seconds seconds) {
    return (double)seconds / (double)HOUR;
}
