#include "fit/stats/prediction.h"

#include <gsl/gsl_cdf.h>

#define TAIL (SIGNIFICANCE / 2)
/* Above this mean the chance of none would underflow, and a gamma law is as good. */
#define LARGE_COUNT 500.0

/* Wilson and Hilferty's cube. It falls to 0 a little early for small shapes, which is cautious. */
static double gamma_quantile(double mean, double variance, double probability) {
    const double spread = variance / (9 * mean * mean);
    return mean * pow(fmax(0, 1 - spread + gsl_cdf_ugaussian_Pinv(probability) * sqrt(spread)), 3);
}

static double lognormal_quantile(double mean, double variance, double probability) {
    const double square = log1p(variance / (mean * mean));
    return mean * exp(gsl_cdf_ugaussian_Pinv(probability) * sqrt(square) - square / 2);
}

double chance_of_none(double mean, double variance) {
    const double excess = variance / mean - 1;
    return exp(excess > 0 ? -mean * log1p(excess) / excess : -mean);
}

Prediction predict_count(double mean, double variance) {
    if (isnan(mean) || isnan(variance)) {
        return (Prediction){mean, INTERVAL_UNKNOWN};
    }
    if (mean > LARGE_COUNT) {
        return (Prediction){mean,
                            {floor(gamma_quantile(mean, variance, TAIL)),
                             ceil(gamma_quantile(mean, variance, 1 - TAIL))}};
    }
    const double excess = mean > 0 ? fmax(0, variance / mean - 1) : 0;
    double chance = chance_of_none(mean, variance);
    Interval interval = {0, 0};
    double below = chance;
    while (below < 1 - TAIL) {
        interval.low += below <= TAIL;
        chance *= (mean + interval.high * excess) / ((1 + excess) * (interval.high + 1));
        below += chance;
        interval.high++;
    }
    return (Prediction){mean, interval};
}

Prediction predict_amount(double mean, double variance, double none, double ceiling) {
    if (isnan(mean) || isnan(variance)) {
        return (Prediction){mean, INTERVAL_UNKNOWN};
    }
    Interval interval = {0, 0};
    const double some = 1 - none;
    if (mean > 0 && some > TAIL) {
        const double centre = mean / some;
        const double spread = fmax(0, (variance + mean * mean) / some - centre * centre);
        interval.low = none < TAIL ? gamma_quantile(centre, spread, (TAIL - none) / some) : 0;
        interval.high = fmax(gamma_quantile(centre, spread, 1 - TAIL / some),
                             lognormal_quantile(centre, spread, 1 - TAIL / some));
    }
    return (Prediction){mean, {interval.low, fmin(fmax(interval.high, mean), ceiling)}};
}
