/* A rate per hour that changes in steps. The last step holds for ever, or the whole repeats. */
#pragma once

#include "core/week.h"

typedef struct Rate Rate;

typedef struct {
    double from_hours;
    double per_hour;
} RateStep;

/* The steps start at 0 and rise. `period` is past the last of them, or 0 for no repeats. */
Rate *rate_new(const RateStep *steps, guint count, double period);
Rate *rate_constant(double per_hour);
/* base + slope x profile, but not below 0, every week. Time 0 is Monday 00:00. */
Rate *rate_weekly(const WeekProfile *profile, double base, double slope);
void rate_free(Rate *rate);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rate, rate_free)

/* 0 if it does not repeat. */
double rate_period(const Rate *rate);
/* From when it stays constant or repeats, and its mean from then on. */
double rate_settles_at(const Rate *rate);
double rate_long_run(const Rate *rate);

double rate_peak(const Rate *rate);

/* From 0 to `hours`. */
double rate_integral(const Rate *rate, double hours);

/* Steps are numbered on through the repeats. One past the very last starts at infinity. */
int64_t rate_step_at(const Rate *rate, double hours);
RateStep rate_step(const Rate *rate, int64_t number);
