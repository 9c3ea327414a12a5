/* The hours of the local week, on which traffic profiles are kept. */
#pragma once

#include "core/span.h"
#include "core/zone.h"

enum { HOURS_PER_DAY = 24, DAYS_PER_WEEK = 7, HOURS_PER_WEEK = 168 };

/* Demand in each local hour from Monday 00:00: an amount per hour, or a level. */
typedef struct {
    double hours[HOURS_PER_WEEK];
} WeekProfile;

/* Remembers the zone's current offset, because callers ask about millions of nearby times. */
typedef struct {
    const Zone *zone;
    ZonePeriod period;
} WeekClock;

typedef struct {
    int hour;    /* of the week, 0 to 167 */
    Instant end; /* when the clock leaves that hour, or is changed */
} WeekHour;

static inline WeekHour week_hour_at(WeekClock *clock, Instant time) {
    if (time < clock->period.from || time >= clock->period.until) {
        clock->period = zone_period_at(clock->zone, time);
    }
    const int64_t since_monday = time + clock->period.offset - FIRST_MONDAY;
    const int64_t into_week = since_monday - floor_to(since_monday, WEEK);
    return (WeekHour){(int)(into_week / HOUR),
                      MIN(time + HOUR - into_week % HOUR, clock->period.until)};
}

double week_profile_mean(const WeekProfile *profile);
/* The variance over the hours, relative to the square of the mean; 0 for a profile of zeros. */
double week_profile_variance(const WeekProfile *profile);

/* The profile's integral over a span: an amount, or level-hours. */
double week_profile_integrate(const WeekProfile *profile, const Zone *zone, Span span);
