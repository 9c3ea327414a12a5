#include "fit/outlook/forecast.h"

#include "fit/stats/prediction.h"

/* A few repairs seldom show the tail, so they count as at least this variable... */
#define LEAST_REPAIR_VARIANCE 2.0
/* ...by a weight that halves at this many. */
#define REPAIRS_TO_TRUST 30.0

/* The variance is itself an estimate, so with few repairs it is widened, as Student's t does. */
#define TAIL_DOUBT 10.0

/* The moments of a sum over sites. */
typedef struct {
    double mean;
    double chance;
    double doubt;          /* about sites' own parameters, which averages out */
    double on_common_rate; /* the part of the mean that rests on the network's rate */
} Sum;

static double failures_in(const ForecastSite *site, double hours) {
    const double up = outlook_share_up(site->outlook);
    return hours * site->outlook->rate * (isnan(up) ? 1 : up);
}

static double past_hours(const ForecastSite *site) {
    return to_hours(site->seen->service - site->seen->planned);
}

/* What the outlooks imply for the fitted time, and what happened in it, at the sites that stay in
 * service. */
typedef struct {
    double implied;
    double chance;
    double actual;
} Past;

/* The James-Stein rule, on the ratio of the actual to the implied. */
static void correct(Past past, size_t site_count, double *mean, double *variance) {
    if (site_count < 2 || !(past.implied > 0) || !(past.chance > 0)) {
        return;
    }
    const double excess = past.actual / past.implied - 1;
    const double noise = past.chance / (past.implied * past.implied);
    const double weight = excess * excess > noise ? 1 - noise / (excess * excess) : 0;
    const double factor = 1 + weight * excess;
    *variance = *variance * fmax(1, factor) + fmin(noise, excess * excess) * *mean * *mean;
    *mean *= factor;
}

static double sum_failures(ForecastBasis basis, bool needs_cost, double *variance) {
    Sum sum = {0};
    Past past = {0};
    for (size_t i = 0; i < basis.count; i++) {
        const ForecastSite *site = &basis.sites[i];
        if (needs_cost && isnan(site->cost)) {
            continue;
        }
        const double mean = failures_in(site, site->hours);
        sum.mean += mean;
        sum.doubt += mean * mean * site->outlook->rate_variance;
        sum.on_common_rate += mean * (1 - site->outlook->rate_credibility);
        if (site->hours > 0) {
            past.implied += failures_in(site, past_hours(site));
            past.actual += (double)site->seen->failures;
        }
    }
    past.chance = basis.dispersion.failures * past.implied;
    *variance = basis.dispersion.failures *
                (sum.mean + sum.doubt + pow(sum.on_common_rate, 2) / basis.pool->failures);
    correct(past, basis.count, &sum.mean, variance);
    return sum.mean;
}

Prediction forecast_failures(ForecastBasis basis) {
    double variance = 0;
    const double mean = sum_failures(basis, false, &variance);
    return predict_count(mean, variance);
}

static double repair_variance(const Pool *pool) {
    const double doubt = REPAIRS_TO_TRUST / (REPAIRS_TO_TRUST + pool->repairs);
    return pool->repair_variance + doubt * fmax(0, LEAST_REPAIR_VARIANCE - pool->repair_variance);
}

Prediction forecast_cost(ForecastBasis basis) {
    const Pool *pool = basis.pool;
    const double spread = repair_variance(pool);
    Sum sum = {0};
    Past past = {0};
    double ceiling = NAN;
    double on_common_repair = 0;
    for (size_t i = 0; i < basis.count; i++) {
        const ForecastSite *site = &basis.sites[i];
        const SiteOutlook *outlook = site->outlook;
        if (isnan(site->cost)) {
            continue;
        }
        const double each = site->cost * outlook->mttr_hours * outlook->depth;
        const double mean = failures_in(site, site->hours) * each;
        const double implied = failures_in(site, past_hours(site)) * each;
        if (site->hours > 0) {
            past.implied += implied;
            past.chance +=
                basis.dispersion.downtime * implied * each * (1 + spread) * (1 + site->variance);
            past.actual += site->seen_cost;
        }
        ceiling = fmax(0, ceiling) + site->cost * site->hours;
        sum.mean += mean;
        /* However long its outages, a site can't be down for more than the hours ahead, and the
         * nearer it is to that, the less its parameters matter. */
        const double most_variance = pow(site->cost * site->hours / 2, 2);
        const double moving = mean * outlook_share_up(outlook);
        sum.chance += fmin(mean * each * (1 + spread) * (1 + site->variance), most_variance);
        sum.doubt += moving * moving * (outlook->rate_variance + outlook->mttr_variance);
        sum.on_common_rate += moving * (1 - outlook->rate_credibility);
        on_common_repair += moving;
    }
    if (isnan(ceiling) || pool->repairs < FEWEST_FOR_INTERVAL) {
        return (Prediction){isnan(ceiling) ? NAN : sum.mean, INTERVAL_UNKNOWN};
    }
    double variance = basis.dispersion.downtime * (1 + TAIL_DOUBT / pool->repairs) *
                      (sum.chance + sum.doubt + pow(sum.on_common_rate, 2) / pool->failures +
                       pow(on_common_repair, 2) * spread / pool->repairs);
    correct(past, basis.count, &sum.mean, &variance);
    double count_variance = 0;
    const double count = sum_failures(basis, true, &count_variance);
    return predict_amount(sum.mean, variance, chance_of_none(count, count_variance), ceiling);
}
