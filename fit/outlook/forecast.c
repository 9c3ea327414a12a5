#include "fit/outlook/forecast.h"

#include "fit/outlook/series.h"
#include "fit/scopes/intervals.h"
#include "fit/stats/exponential.h"
#include "fit/stats/prediction.h"

/* A few repairs seldom show the tail, so they count as at least this variable... */
#define LEAST_REPAIR_VARIANCE 2.0
/* ...by a weight that halves at this many. */
#define REPAIRS_TO_TRUST 30.0

/* The variance is itself an estimate, so with few repairs it is widened, as Student's t does. */
#define TAIL_DOUBT 10.0

/* Until a record shows otherwise, a rate drifts by this share within so long. */
#define USUAL_DRIFT 0.2
#define DRIFT_TIME (30 * DAY)

/* A stale ticket no older than this may yet prove to be a real outage. */
#define STALE_DOUBT_TIME (90 * DAY)

/* What the members' outlooks imply for the hours ahead. */
typedef struct {
    double mean;
    double chance;
    double doubt;    /* about the sites' own parameters, which averages out */
    double failures; /* ahead */
    double seen;     /* failures in the past */
    double ceiling;
} Sum;

/* What is still to come of the outages that are open. */
typedef struct {
    double mean;
    double doubted; /* the same, with the stale tickets */
    double variance;
    double most;
} Remainder;

typedef struct {
    double hours; /* still to come */
    double depth;
    bool is_stale;
} Unended;

/* An open outage is expected to last as long again. */
static Unended unended_of(const ForecastBasis *basis, guint site) {
    const OutageParts parts = past_site_parts(basis->past, site);
    const SiteRecord *record = &basis->past->records[site];
    const Seconds stale_age = parts.window.end - record->stale_start;
    Unended found = {0, 0, false};
    if (parts.count > 0 && !parts.items[parts.count - 1].is_repaired) {
        const OutagePart *open = &parts.items[parts.count - 1];
        found = (Unended){to_hours(parts.window.end - open->start), open->depth, false};
    } else if (!basis->past->is_cut && stale_age > 0 && stale_age <= STALE_DOUBT_TIME) {
        found = (Unended){to_hours(stale_age), record->stale_depth, true};
    }
    found.hours = fmin(found.hours, basis->hours[site]);
    return found;
}

static double failures_per_hour(const SiteOutlook *outlook) {
    const double up = outlook_share_up(outlook);
    return outlook->rate * (isnan(up) ? 1 : up);
}

/* A set's own days show its bursts; one site among others has too few. */
static double unsteadiness_of(ForecastScope scope, guint site) {
    return scope.count == 1 && scope.network != NULL ? scope.basis->outlooks[site].unsteadiness : 1;
}

static LevelPrior prior_of(ForecastScope scope, Sum sum) {
    const double drift = USUAL_DRIFT * sqrt(fmax(1, (double)scope.basis->horizon / DRIFT_TIME));
    const bool is_part = scope.network != NULL;
    return (LevelPrior){.can_rescale = scope.count > 1 || !is_part,
                        .own_share = sum.seen / scope.basis->pool.failures,
                        .can_trend = sum.seen >= FEWEST_FAILURES_TO_TEST,
                        .trend = is_part ? scope.network->trend : 1,
                        .least_burst = sum.chance / sum.mean,
                        .drift = is_part ? fmax(drift, scope.network->drift) : drift};
}

/* Where the members' own record is thin, their outlooks and the network's level say more. */
static Level level_of(ForecastScope scope, Series *series, LevelPrior prior, Sum sum,
                      double common_doubt) {
    Level level = level_estimate(series_finish(series), prior);
    if (scope.network != NULL || isinf(level.doubt)) {
        level.doubt = fmin(level.doubt, sum.doubt / (sum.mean * sum.mean) + common_doubt);
    }
    return level;
}

static double rate_doubt(ForecastScope scope) {
    return scope.network != NULL ? scope.network->doubt : 1 / scope.basis->pool.failures;
}

Prediction forecast_failures(ForecastScope scope, Level *level) {
    const ForecastBasis *basis = scope.basis;
    g_auto(Series) series = series_new(basis->past, basis->horizon);
    Sum sum = {0};
    double barred = 0;
    for (size_t i = 0; i < scope.count; i++) {
        const guint site = scope.members[i];
        const SiteOutlook *outlook = &basis->outlooks[site];
        const double mean = failures_per_hour(outlook) * basis->hours[site];
        sum.mean += mean;
        if (mean > 0) {
            sum.chance += mean * unsteadiness_of(scope, site);
            sum.doubt += mean * mean * outlook->rate_variance;
            sum.seen += (double)basis->past->totals[site].failures;
            barred += failures_per_hour(outlook) * unended_of(basis, site).hours;
            series_add_failures(&series, site, failures_per_hour(outlook));
        }
    }
    if (!(sum.mean > 0)) {
        *level = (Level){1, 1, 1, 0, 0};
        return predict_count(sum.mean, 0);
    }
    *level = level_of(scope, &series, prior_of(scope, sum), sum, rate_doubt(scope));
    const double mean = sum.mean * level->level;
    Prediction found = predict_count(mean, level_variance(*level, mean));
    /* A site can't fail anew for as long as it stays down. */
    found.interval.low = round(found.interval.low * fmax(0, 1 - barred / sum.mean));
    return found;
}

static double repair_variance(const Pool *pool) {
    const double doubt = REPAIRS_TO_TRUST / (REPAIRS_TO_TRUST + pool->repairs);
    return pool->repair_variance + doubt * fmax(0, LEAST_REPAIR_VARIANCE - pool->repair_variance);
}

/* Of an hour down: on average, and at the hours when the site's outages came. */
typedef struct {
    double mean;
    double variance;
    double seen;
} Cost;

static Cost cost_of(const ForecastBasis *basis, guint site, int metric) {
    if (metric == COST_IN_HOURS) {
        return (Cost){1, 0, 1};
    }
    const SiteDemand demand = basis->past->records[site].demands[metric];
    const double lost = demand.lost - (basis->lost_since != NULL ? basis->lost_since[site] : 0);
    const double hours = totals_downtime_hours(basis->past->totals[site]);
    return (Cost){demand.mean, demand.variance, hours > 0 ? fmax(0, lost) / hours : 0};
}

static void add_remainder(const ForecastBasis *basis, guint site, Cost cost, Remainder *remainder) {
    const Unended unended = unended_of(basis, site);
    const double mean = cost.mean * unended.depth * unended.hours;
    const double most = cost.mean * unended.depth * basis->hours[site];
    remainder->mean += unended.is_stale ? 0 : mean;
    remainder->doubted += mean;
    remainder->variance += pow(fmin(mean, most / 2), 2);
    remainder->most += most;
}

static void add_costs(ForecastScope scope, guint site, Cost cost, Sum *sum, Series *series) {
    const ForecastBasis *basis = scope.basis;
    const SiteOutlook *outlook = &basis->outlooks[site];
    const double each = cost.mean * outlook->mttr_hours * outlook->depth;
    const double failures = failures_per_hour(outlook) * basis->hours[site];
    const double mean = failures * each;
    sum->mean += mean;
    sum->ceiling = fmax(0, sum->ceiling) + cost.mean * basis->hours[site];
    if (mean > 0) {
        /* However long its outages, a site can't be down for more than the hours ahead, and the
         * nearer it is to that, the less its parameters matter. */
        const double spread = (1 + repair_variance(&basis->pool)) * (1 + cost.variance);
        sum->chance += fmin(mean * each * (spread + unsteadiness_of(scope, site) - 1),
                            pow(cost.mean * basis->hours[site] / 2, 2));
        sum->doubt += pow(mean * outlook_share_up(outlook), 2) *
                      (outlook->rate_variance + outlook->mttr_variance);
        sum->failures += failures;
        sum->seen += (double)basis->past->totals[site].failures;
        series_add_costs(series, site, failures_per_hour(outlook) * each, cost.seen);
    }
}

/* The open outages may all end at once, so they don't raise the lower bound. */
static Prediction with_remainder(double mean, double variance, double none, Remainder remainder,
                                 double ceiling) {
    const Interval plain = predict_amount(mean, variance, none, ceiling).interval;
    const double most = fmin(mean + remainder.doubted, ceiling);
    const Interval both =
        remainder.doubted > 0
            ? predict_amount(most, variance + remainder.variance, 0, ceiling).interval
            : plain;
    const double high = fmin(fmax(both.high, plain.high), plain.high + remainder.most);
    return (Prediction){fmin(mean + remainder.mean, ceiling), {plain.low, high}};
}

Prediction forecast_cost(ForecastScope scope, Level failures, int metric) {
    const ForecastBasis *basis = scope.basis;
    const Pool *pool = &basis->pool;
    g_auto(Series) series = series_new(basis->past, basis->horizon);
    Sum sum = {.ceiling = NAN};
    Remainder remainder = {0};
    for (size_t i = 0; i < scope.count; i++) {
        const Cost cost = cost_of(basis, scope.members[i], metric);
        if (!isnan(cost.mean)) {
            add_costs(scope, scope.members[i], cost, &sum, &series);
            add_remainder(basis, scope.members[i], cost, &remainder);
        }
    }
    if (isnan(sum.ceiling) || isnan(sum.mean)) {
        return PREDICTION_UNKNOWN;
    }
    Level level = {0};
    if (sum.mean > 0) {
        LevelPrior prior = prior_of(scope, sum);
        /* One long repair would make a trend of a single site's downtime. */
        prior.can_trend &= prior.can_rescale;
        prior.trend = failures.trend;
        level = level_of(scope, &series, prior, sum,
                         rate_doubt(scope) + repair_variance(pool) / pool->repairs);
        level.burst *= 1 + TAIL_DOUBT / pool->repairs;
        level.doubt *= 1 + TAIL_DOUBT / pool->repairs;
    }
    const double mean = fmin(sum.mean * level.level, sum.ceiling);
    const double count = sum.failures * failures.level;
    const Prediction found = with_remainder(mean, level_variance(level, mean),
                                            chance_of_none(count, level_variance(failures, count)),
                                            remainder, sum.ceiling);
    return pool->repairs < FEWEST_FOR_INTERVAL ? (Prediction){found.value, INTERVAL_UNKNOWN}
                                               : found;
}
