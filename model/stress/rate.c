#include "model/stress/rate.h"

#include <math.h>

struct Rate {
    guint count;
    double period;
    RateStep *steps;
    double *integrals; /* up to each step, and then over a whole period */
};

Rate *rate_new(const RateStep *steps, guint count, double period) {
    Rate *rate = g_new(Rate, 1);
    *rate = (Rate){count, count > 1 ? period : 0, g_memdup2(steps, count * sizeof(RateStep)),
                   g_new0(double, count + 1)};
    for (guint i = 0; i < count; i++) {
        const double end = i + 1 < count ? steps[i + 1].from_hours : period;
        rate->integrals[i + 1] =
            rate->integrals[i] + steps[i].per_hour * fmax(0, end - steps[i].from_hours);
    }
    return rate;
}

Rate *rate_constant(double per_hour) {
    return rate_new(&(RateStep){0, per_hour}, 1, 0);
}

Rate *rate_weekly(const WeekProfile *profile, double base, double slope) {
    RateStep steps[HOURS_PER_WEEK];
    for (int hour = 0; hour < HOURS_PER_WEEK; hour++) {
        steps[hour] = (RateStep){hour, fmax(0, base + slope * profile->hours[hour])};
    }
    return rate_new(steps, HOURS_PER_WEEK, HOURS_PER_WEEK);
}

void rate_free(Rate *rate) {
    if (rate != NULL) {
        g_free(rate->steps);
        g_free(rate->integrals);
        g_free(rate);
    }
}

double rate_period(const Rate *rate) {
    return rate->period;
}

double rate_settles_at(const Rate *rate) {
    return rate->period > 0 ? 0 : rate->steps[rate->count - 1].from_hours;
}

double rate_long_run(const Rate *rate) {
    return rate->period > 0 ? rate->integrals[rate->count] / rate->period
                            : rate->steps[rate->count - 1].per_hour;
}

double rate_peak(const Rate *rate) {
    double peak = 0;
    for (guint i = 0; i < rate->count; i++) {
        peak = fmax(peak, rate->steps[i].per_hour);
    }
    return peak;
}

RateStep rate_step(const Rate *rate, int64_t number) {
    const int64_t repeats = number / rate->count;
    RateStep step = rate->steps[number % rate->count];
    if (repeats > 0) {
        step.from_hours += rate->period > 0 ? (double)repeats * rate->period : INFINITY;
    }
    return step;
}

/* Searches the very times that rate_step gives, so the two agree whatever the rounding. */
int64_t rate_step_at(const Rate *rate, double hours) {
    const int64_t repeats = rate->period > 0 ? (int64_t)(hours / rate->period) : 0;
    int64_t low = MAX(repeats - 1, 0) * rate->count;
    int64_t high = (repeats + 2) * rate->count;
    while (high - low > 1) {
        const int64_t middle = low + (high - low) / 2;
        *(rate_step(rate, middle).from_hours <= hours ? &low : &high) = middle;
    }
    return low;
}

double rate_integral(const Rate *rate, double hours) {
    const int64_t number = rate_step_at(rate, hours);
    const int64_t repeats = number / rate->count;
    const RateStep step = rate_step(rate, number);
    return (double)repeats * rate->integrals[rate->count] + rate->integrals[number % rate->count] +
           step.per_hour * (hours - step.from_hours);
}
