#include "fit/outlook/ahead.h"

#include "core/shrinkage/mean_site.h"
#include "fit/outlook/forecast.h"

typedef struct {
    const SiteRecord *records;
    const SiteOutlook *outlooks; /* one for each record */
    guint metric_count;
} Ahead;

static bool has_future(const SiteRecord *records, const guint *members, size_t count) {
    bool has = false;
    for (size_t i = 0; i < count && !has; i++) {
        has = records[members[i]].share_ahead > 0;
    }
    return has;
}

/* Of the members that stay in service. A lone site keeps its own, and so do sites that have all
 * closed. */
static void pool_outlooks(const Ahead *ahead, const guint *members, size_t count,
                          Figures *figures) {
    const bool is_weighted = count > 1 && has_future(ahead->records, members, count);
    MeanSite mean = {0};
    for (size_t i = 0; i < count; i++) {
        const SiteRecord *record = &ahead->records[members[i]];
        const double own_down = mean_site_add(&mean, &ahead->outlooks[members[i]],
                                              is_weighted ? record->share_ahead : 1);
        for (guint k = 0; k < ahead->metric_count; k++) {
            const double loss = own_down * record->demands[k].mean;
            double *sum = &figures->metrics[k].outlook_loss;
            if (!isnan(loss) && (count == 1 || record->share_ahead > 0)) {
                *sum = fmax(0, *sum) + loss;
            }
        }
    }
    figures->outlook = mean_site_outlook(mean);
}

/* Returns the level of the members' failures. */
static Level look_ahead(const Ahead *ahead, ForecastScope scope, Figures *figures) {
    if (scope.count == scope.basis->past->site_count) {
        scope.network = NULL;
    }
    pool_outlooks(ahead, scope.members, scope.count, figures);
    Level level;
    figures->forecast_failures = forecast_failures(scope, &level);
    figures->forecast_downtime = forecast_cost(scope, level, COST_IN_HOURS);
    for (guint i = 0; i < ahead->metric_count; i++) {
        figures->metrics[i].forecast_lost = forecast_cost(scope, level, (int)i);
    }
    return level;
}

/* Planned work is taken to go on as in the window, and a site that has closed stays closed. */
static double hours_ahead(const SiteRecord *record, Seconds horizon) {
    const double planned = (double)record->totals.planned / (double)MAX(1, record->totals.service);
    return record->share_ahead * (1 - planned) * to_hours(horizon);
}

Pool ahead_estimate(const Population *population, Instant arrivals_end, Seconds horizon,
                    guint metric_count, Figures *of_sites, Figures *of_sets) {
    const size_t count = population->site_count;
    g_auto(Past) past = past_new(population, arrivals_end);
    g_autofree SiteOutlook *outlooks = g_new(SiteOutlook, count);
    g_autofree double *hours = g_new(double, count);
    for (size_t i = 0; i < count; i++) {
        hours[i] = hours_ahead(&population->records[i], horizon);
    }
    const Pool pool = past_shrink(&past, outlooks);
    const ForecastBasis basis = {&past, outlooks, pool, horizon, hours, NULL};
    const Ahead ahead = {population->records, outlooks, metric_count};
    Level network = {0};
    for (guint i = 0; i < population->sets->all->len; i++) {
        const SiteSet *set = site_sets_at(population->sets, i);
        const ForecastScope scope = {&basis, site_set_members(set), set->members->len, &network};
        const Level level = look_ahead(&ahead, scope, &of_sets[i]);
        network = i == 0 ? level : network;
    }
    for (guint i = 0; i < count; i++) {
        look_ahead(&ahead, (ForecastScope){&basis, &i, 1, &network}, &of_sites[i]);
        of_sites[i].freak = outlooks[i].freak;
    }
    return pool;
}
