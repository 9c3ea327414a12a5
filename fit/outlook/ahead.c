#include "fit/outlook/ahead.h"

#include "fit/outlook/forecast.h"

typedef struct {
    const SiteRecord *records;
    const SiteOutlook *outlooks; /* one for each record */
    Pool pool;
    Seconds horizon;
    guint metric_count;
} Ahead;

/* Planned work is taken to go on as in the window, and a site that has closed stays closed. */
static void forecast_scope(const Ahead *ahead, const guint *members, size_t count,
                           Dispersion dispersion, Figures *figures) {
    g_autofree ForecastSite *sites = g_new(ForecastSite, count);
    for (size_t i = 0; i < count; i++) {
        const SiteRecord *record = &ahead->records[members[i]];
        const double share =
            1 - (double)record->totals.planned / (double)MAX(1, record->totals.service);
        sites[i] = (ForecastSite){&ahead->outlooks[members[i]],
                                  &record->totals,
                                  record->share_ahead * share * to_hours(ahead->horizon),
                                  1,
                                  0,
                                  totals_downtime_hours(record->totals)};
    }
    const ForecastBasis basis = {sites, count, &ahead->pool, dispersion};
    figures->forecast_failures = forecast_failures(basis);
    figures->forecast_downtime = forecast_cost(basis);
    for (guint i = 0; i < ahead->metric_count; i++) {
        for (size_t k = 0; k < count; k++) {
            forecast_site_set_demand(&sites[k], ahead->records[members[k]].demands[i]);
        }
        figures->metrics[i].forecast_lost = forecast_cost(basis);
    }
}

static bool has_future(const SiteRecord *records, const guint *members, size_t count) {
    bool has = false;
    for (size_t i = 0; i < count && !has; i++) {
        has = records[members[i]].share_ahead > 0;
    }
    return has;
}

/* The parameters of one site that would fail as often and be down as long as the mean of the
 * members that stay in service. A lone site keeps its own, and so do sites that have all closed. */
static void pool_outlooks(const Ahead *ahead, const guint *members, size_t count,
                          Figures *figures) {
    const bool is_weighted = count > 1 && has_future(ahead->records, members, count);
    double up = 0;
    double failures = 0;
    double impaired = 0;
    double down = 0;
    for (size_t i = 0; i < count; i++) {
        const SiteOutlook *outlook = &ahead->outlooks[members[i]];
        const double own_up = outlook_share_up(outlook);
        const SiteRecord *record = &ahead->records[members[i]];
        const double share = (is_weighted ? record->share_ahead : 1) * (isnan(own_up) ? 1 : own_up);
        const double own_impaired = share * outlook->rate * outlook->mttr_hours;
        const double own_down = own_impaired * outlook->depth;
        up += share;
        failures += share * outlook->rate;
        impaired += own_impaired;
        down += own_down;
        for (guint k = 0; k < ahead->metric_count; k++) {
            const double loss = own_down * record->demands[k].mean;
            double *sum = &figures->metrics[k].outlook_loss;
            if (!isnan(loss) && (count == 1 || record->share_ahead > 0)) {
                *sum = fmax(0, *sum) + loss;
            }
        }
    }
    figures->outlook = (Outlook){up / failures, impaired / failures,
                                 (up + (impaired - down)) / (up + impaired), down / impaired};
}

static void look_ahead(const Ahead *ahead, const guint *members, size_t count,
                       Dispersion dispersion, Figures *figures) {
    pool_outlooks(ahead, members, count, figures);
    forecast_scope(ahead, members, count, dispersion, figures);
}

Pool ahead_estimate(const Population *population, const Dispersion *dispersions, Seconds horizon,
                    guint metric_count, Figures *of_sites, Figures *of_sets) {
    const size_t count = population->site_count;
    g_autofree Totals *totals = g_new(Totals, count);
    g_autofree SiteOutlook *outlooks = g_new(SiteOutlook, count);
    for (size_t i = 0; i < count; i++) {
        totals[i] = population->records[i].totals;
    }
    const Pool pool = outlook_fit(totals, count, population->outages, outlooks);
    const Ahead ahead = {population->records, outlooks, pool, horizon, metric_count};
    for (guint i = 0; i < count; i++) {
        look_ahead(&ahead, &i, 1, (Dispersion){1, 1, 1}, &of_sites[i]);
    }
    for (guint i = 0; i < population->sets->all->len; i++) {
        const SiteSet *set = site_sets_at(population->sets, i);
        look_ahead(&ahead, site_set_members(set), set->members->len, dispersions[i], &of_sets[i]);
    }
    return pool;
}
