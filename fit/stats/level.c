#include "fit/stats/level.h"

#include <math.h>

/* The prior drift is worth so many backtests that don't overlap. */
#define PRIOR_BACKTESTS 4.0
/* How far a true trend is taken to stray from 1, so that a few recent events make none. */
#define USUAL_TREND 0.5

/* Backtests start every half horizon. Older ones say little about the present drift. */
enum { MOST_DRIFT_BACKTESTS = 36 };

/* Over the bins so far. The recent ones weigh each bin by its age. */
typedef struct {
    Bin whole;
    double amount_squares;
    double products;
    double expected_squares;
    double recent_amount;
    double recent_expected;
    double recent_noise; /* the same with squared weights */
} Sums;

static void add_bin(Sums *sums, Bin bin, double fading) {
    sums->whole = (Bin){sums->whole.expected + bin.expected, sums->whole.amount + bin.amount,
                        sums->whole.squares + bin.squares};
    sums->amount_squares += bin.amount * bin.amount;
    sums->products += bin.amount * bin.expected;
    sums->expected_squares += bin.expected * bin.expected;
    sums->recent_amount = sums->recent_amount * fading + bin.amount;
    sums->recent_expected = sums->recent_expected * fading + bin.expected;
    sums->recent_noise = sums->recent_noise * fading * fading + bin.expected;
}

/* The James-Stein rule: the share of a difference that chance can't explain. */
static double beyond_chance(double difference, double noise) {
    return difference * difference > noise ? 1 - noise / (difference * difference) : 0;
}

static double burst_of(const Sums *sums, double ratio) {
    const double by_bin =
        sums->amount_squares - ratio * (2 * sums->products - ratio * sums->expected_squares);
    return sums->whole.amount > 0 ? fmax(by_bin, sums->whole.squares) / sums->whole.amount : 0;
}

static Level level_of(const Sums *sums, LevelPrior prior) {
    Level found = {prior.trend, prior.trend, prior.least_burst, INFINITY, prior.drift};
    if (!(sums->recent_noise > 0)) {
        return found;
    }
    const double expected = sums->whole.expected;
    const double ratio = sums->whole.amount / expected;
    found.burst = fmax(found.burst, burst_of(sums, ratio));
    const double noise = found.burst * sums->recent_noise / pow(sums->recent_expected, 2);
    if (prior.can_trend && ratio > 0) {
        const double lead = sums->recent_amount / sums->recent_expected / ratio - prior.trend;
        const double chance = fmax(0, noise - found.burst / expected) / ratio;
        found.trend += lead * beyond_chance(lead, chance) / (1 + chance / pow(USUAL_TREND, 2));
    }
    const double trust = fmax(prior.own_share, beyond_chance(ratio - 1, found.burst / expected));
    found.level = found.trend * (prior.can_rescale ? 1 + trust * (ratio - 1) : 1);
    found.doubt = ratio > 0 ? noise / found.level : INFINITY;
    return found;
}

typedef struct {
    double weight;
    double squares;
} Errors;

/* A forecast from `sums` is tried on the `count` bins that follow. One that chance swamps says
 * little about drift, and weighs little. */
static void try_forecast(const Sums *sums, const Bin *next, size_t count, LevelPrior prior,
                         Errors *errors) {
    prior.trend = prior.own_share = 1;
    prior.can_rescale = true;
    const Level then = level_of(sums, prior);
    double mean = 0;
    double actual = 0;
    for (size_t i = 0; i < count; i++) {
        mean += then.level * next[i].expected;
        actual += next[i].amount;
    }
    if (mean > 0 && isfinite(then.doubt)) {
        const double chance = then.burst / mean + then.doubt;
        const double weight = 0.5 / (1 + chance / (prior.drift * prior.drift));
        /* Over the larger of the two, so that one surge can't widen all later intervals. */
        const double error = (pow(actual / mean - 1, 2) - chance) / fmax(1, actual / mean);
        errors->weight += weight;
        errors->squares += weight * error;
    }
}

Level level_estimate(BinSeries series, LevelPrior prior) {
    const double fading = exp2(-1 / fmax(1, series.half_life));
    const size_t length = (size_t)fmax(1, round(series.horizon));
    const size_t step = length > 1 ? length - length / 2 : 1;
    Sums sums = {0};
    Errors errors = {PRIOR_BACKTESTS, PRIOR_BACKTESTS * prior.drift * prior.drift};
    for (size_t i = 0; i < series.count; i++) {
        const size_t left = series.count - i;
        if (i >= length && left >= length && (left - length) % step == 0 &&
            (left - length) / step < MOST_DRIFT_BACKTESTS) {
            try_forecast(&sums, &series.bins[i], length, prior, &errors);
        }
        add_bin(&sums, series.bins[i], fading);
    }
    Level found = level_of(&sums, prior);
    found.drift = sqrt(fmax(0, errors.squares / errors.weight));
    return found;
}
