#include "core/week.h"

double week_profile_mean(const WeekProfile *profile) {
    double sum = 0;
    for (int hour = 0; hour < HOURS_PER_WEEK; hour++) {
        sum += profile->hours[hour];
    }
    return sum / HOURS_PER_WEEK;
}

double week_profile_variance(const WeekProfile *profile) {
    const double mean = week_profile_mean(profile);
    double sum = 0;
    for (int hour = 0; mean > 0 && hour < HOURS_PER_WEEK; hour++) {
        sum += (profile->hours[hour] / mean - 1) * (profile->hours[hour] / mean - 1);
    }
    return sum / HOURS_PER_WEEK;
}

double week_profile_integrate(const WeekProfile *profile, const Zone *zone, Span span) {
    WeekClock clock = {.zone = zone};
    double sum = 0;
    for (Instant time = span.start; time < span.end;) {
        const WeekHour slot = week_hour_at(&clock, time);
        const Instant end = MIN(slot.end, span.end);
        sum += profile->hours[slot.hour] * to_hours(end - time);
        time = end;
    }
    return sum;
}
