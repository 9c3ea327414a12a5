#include "fit/stats/intervals.h"

#include <gsl/gsl_cdf.h>

/* Fewer repairs seldom show their tail, so they count as no less variable than exponential ones. */
enum { FEWEST_TO_SHOW_TAIL = 20 };

/* Of the terms whose sum is the estimate's error. */
typedef struct {
    double count;
    double squares;
    double cubes;
} Moments;

static void add_term(Moments *moments, double term) {
    moments->count++;
    moments->squares += term * term;
    moments->cubes += term * term * term;
}

static double untransform(double quantile, double skew) {
    return fabs(skew) < 1e-6 ? quantile : 3 / skew * (cbrt(1 + skew * (quantile - skew / 6)) - 1);
}

static Interval hall_interval(double estimate, Moments moments) {
    if (moments.squares <= 0 || moments.count < 2) {
        return (Interval){estimate, estimate};
    }
    const double error = sqrt(moments.squares * moments.count / (moments.count - 1));
    const double skew = moments.cubes / pow(moments.squares, 1.5);
    const double quantile = gsl_cdf_tdist_Qinv(SIGNIFICANCE / 2, moments.count - 1);
    return (Interval){fmax(0, estimate - error * untransform(quantile, skew)),
                      estimate - error * untransform(-quantile, skew)};
}

static Interval wider_of(double estimate, Moments by_outage, Moments by_day) {
    const Interval a = hall_interval(estimate, by_outage);
    const Interval b = hall_interval(estimate, by_day);
    return (Interval){fmin(a.low, b.low), fmax(a.high, b.high)};
}

static double *new_bins(Stints stints) {
    return stints.has_many_sites ? g_new0(double, stints_bin_count(stints)) : NULL;
}

/* Of each bin's sum less its share of `total`. */
static Moments bin_moments(Stints stints, const double *bins, double total) {
    Moments moments = {0};
    for (size_t bin = 0; bins != NULL && bin < stints_bin_count(stints); bin++) {
        add_term(&moments, bins[bin] - total * stints_bin_share(stints, bin));
    }
    return moments;
}

/* The starts may be rounder than the lengths, so Euclid's rule finds the step that both keep. */
static double rounding_hours(Stints stints, Seconds step) {
    for (size_t i = 0; i < stints.count && step > MINUTE; i++) {
        Seconds rest = stints.stints[i].is_repaired ? llround(stints.stints[i].hours * HOUR) : 0;
        while (rest > 0) {
            const Seconds next = step % rest;
            step = rest;
            rest = next;
        }
    }
    return to_hours(step);
}

/* The upper bound over the mean of exponential times, by Wilson and Hilferty's cube. */
static double exponential_reach(double count) {
    const double spread = 1 / (9 * count);
    return pow(1 - spread - gsl_cdf_ugaussian_Qinv(SIGNIFICANCE / 2) * sqrt(spread), -3);
}

Interval mttr_interval(Stints stints, Seconds resolution) {
    double hours = 0;
    double repairs = 0;
    for (size_t i = 0; i < stints.count; i++) {
        hours += stints.stints[i].hours;
        repairs += stints.stints[i].is_repaired;
    }
    if (repairs < FEWEST_FOR_INTERVAL) {
        return INTERVAL_UNKNOWN;
    }
    const double mttr = hours / repairs;
    g_autofree double *bins = new_bins(stints);
    Moments by_outage = {0};
    for (size_t i = 0; i < stints.count; i++) {
        const double term =
            (stints.stints[i].hours - mttr * stints.stints[i].is_repaired) / repairs;
        add_term(&by_outage, term);
        if (bins != NULL) {
            bins[stints_bin_of(stints, i)] += term;
        }
    }
    const Interval found = wider_of(mttr, by_outage, bin_moments(stints, bins, 0));
    const double rounding = rounding_hours(stints, resolution);
    const double low = fmax(0, fmin(found.low, mttr - rounding / 2));
    const double tail = repairs < FEWEST_TO_SHOW_TAIL ? mttr * exponential_reach(repairs) : 0;
    return (Interval){low, fmax(fmax(found.high, tail), fmax(mttr + rounding / 2, low + rounding))};
}

/* The number of outages is random too, so each whole outage is a term of the error. A site can't
 * fail while it is down, which damps each term by the availability. */
Interval loss_interval(Stints stints, const LossWeight *weights, double ceiling) {
    g_autofree double *bins = new_bins(stints);
    Moments by_outage = {0};
    double loss = 0;
    for (size_t i = 0; i < stints.count; i++) {
        const LossWeight weight = weights[stints.stints[i].site];
        const double part = weight.per_hour_down * stints.stints[i].hours;
        if (isnan(part)) {
            continue;
        }
        loss += part;
        add_term(&by_outage, part * weight.availability);
        if (bins != NULL) {
            bins[stints_bin_of(stints, i)] += part;
        }
    }
    if (by_outage.count < FEWEST_FOR_INTERVAL) {
        return INTERVAL_UNKNOWN;
    }
    const Interval interval = wider_of(loss, by_outage, bin_moments(stints, bins, loss));
    return (Interval){interval.low, fmax(loss, fmin(interval.high, ceiling))};
}

static double bursts_of(Stints stints, const double *counts, double failures) {
    const size_t bins = stints_bin_count(stints);
    double squares = 0;
    for (size_t bin = 1; bin < bins; bin++) {
        const double scale = stints_bin_share(stints, 0) / stints_bin_share(stints, bin);
        squares += pow(counts[bin] * scale - counts[bin - 1], 2);
    }
    const double ratio =
        squares / (2 * failures * stints_bin_share(stints, 0) * (double)(bins - 1));
    const double chance = sqrt(3 / (double)bins + 1 / failures);
    return ratio > 1 + 4 * chance ? ratio : 1;
}

Dispersion dispersion_of(Stints stints) {
    g_autofree double *counts = new_bins(stints);
    g_autofree double *sums = new_bins(stints);
    double failures = 0;
    double hours = 0;
    double squares = 0;
    for (size_t i = 0; counts != NULL && sums != NULL && i < stints.count; i++) {
        const Stint *stint = &stints.stints[i];
        counts[stints_bin_of(stints, i)] += stint->is_failure;
        sums[stints_bin_of(stints, i)] += stint->hours;
        failures += stint->is_failure;
        hours += stint->hours;
        squares += stint->hours * stint->hours;
    }
    if (counts == NULL || failures < FEWEST_FOR_INTERVAL || stints_bin_count(stints) < 2) {
        return (Dispersion){1, 1, 1};
    }
    return (Dispersion){fmax(1, bin_moments(stints, counts, failures).squares / failures),
                        fmax(1, bin_moments(stints, sums, hours).squares / squares),
                        bursts_of(stints, counts, failures)};
}
