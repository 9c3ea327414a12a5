#include "fit/scopes/intervals.h"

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

static double *new_bins(OutageParts parts) {
    return parts.has_many_sites ? g_new0(double, parts_bin_count(parts)) : NULL;
}

/* Of each bin's sum less its share of `total`. */
static Moments bin_moments(OutageParts parts, const double *bins, double total) {
    Moments moments = {0};
    for (size_t bin = 0; bins != NULL && bin < parts_bin_count(parts); bin++) {
        add_term(&moments, bins[bin] - total * parts_bin_share(parts, bin));
    }
    return moments;
}

/* The starts may be rounder than the lengths, so Euclid's rule finds the step that both keep. */
static double rounding_hours(OutageParts parts, Seconds step) {
    for (size_t i = 0; i < parts.count && step > MINUTE; i++) {
        Seconds rest = parts.items[i].is_repaired ? llround(parts.items[i].hours * HOUR) : 0;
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

Interval mttr_interval(OutageParts parts, Seconds resolution) {
    double hours = 0;
    double repairs = 0;
    for (size_t i = 0; i < parts.count; i++) {
        hours += parts.items[i].hours;
        repairs += parts.items[i].is_repaired;
    }
    if (repairs < FEWEST_FOR_INTERVAL) {
        return INTERVAL_UNKNOWN;
    }
    const double mttr = hours / repairs;
    g_autofree double *bins = new_bins(parts);
    Moments by_outage = {0};
    for (size_t i = 0; i < parts.count; i++) {
        const double term = (parts.items[i].hours - mttr * parts.items[i].is_repaired) / repairs;
        add_term(&by_outage, term);
        if (bins != NULL) {
            bins[parts_bin_of(parts, i)] += term;
        }
    }
    const Interval found = wider_of(mttr, by_outage, bin_moments(parts, bins, 0));
    const double rounding = rounding_hours(parts, resolution);
    const double low = fmax(0, fmin(found.low, mttr - rounding / 2));
    const double tail = repairs < FEWEST_TO_SHOW_TAIL ? mttr * exponential_reach(repairs) : 0;
    return (Interval){low, fmax(fmax(found.high, tail), fmax(mttr + rounding / 2, low + rounding))};
}

/* The number of outages is random too, so each whole outage is a term of the error. A site can't
 * fail while it is impaired, which damps each term by the share of the time that it is not. */
Interval loss_interval(OutageParts parts, const LossWeight *weights, double ceiling) {
    g_autofree double *bins = new_bins(parts);
    Moments by_outage = {0};
    double loss = 0;
    for (size_t i = 0; i < parts.count; i++) {
        const LossWeight weight = weights[parts.items[i].site];
        const double own = weight.per_hour_down * part_downtime_hours(&parts.items[i]);
        if (isnan(own)) {
            continue;
        }
        loss += own;
        add_term(&by_outage, own * weight.share_up);
        if (bins != NULL) {
            bins[parts_bin_of(parts, i)] += own;
        }
    }
    if (by_outage.count < FEWEST_FOR_INTERVAL) {
        return INTERVAL_UNKNOWN;
    }
    const Interval interval = wider_of(loss, by_outage, bin_moments(parts, bins, loss));
    return (Interval){interval.low, fmax(loss, fmin(interval.high, ceiling))};
}

static double bursts_of(OutageParts parts, const double *counts, double failures) {
    const size_t bins = parts_bin_count(parts);
    double squares = 0;
    for (size_t bin = 1; bin < bins; bin++) {
        const double scale = parts_bin_share(parts, 0) / parts_bin_share(parts, bin);
        squares += pow(counts[bin] * scale - counts[bin - 1], 2);
    }
    const double ratio = squares / (2 * failures * parts_bin_share(parts, 0) * (double)(bins - 1));
    const double chance = sqrt(3 / (double)bins + 1 / failures);
    return ratio > 1 + 4 * chance ? ratio : 1;
}

Dispersion dispersion_of(OutageParts parts) {
    g_autofree double *counts = new_bins(parts);
    double failures = 0;
    for (size_t i = 0; counts != NULL && i < parts.count; i++) {
        counts[parts_bin_of(parts, i)] += parts.items[i].is_failure;
        failures += parts.items[i].is_failure;
    }
    if (counts == NULL || failures < FEWEST_FOR_INTERVAL || parts_bin_count(parts) < 2) {
        return (Dispersion){1};
    }
    return (Dispersion){bursts_of(parts, counts, failures)};
}
