#include "fit/job.h"
#include "fit/outlook/forecast.h"

typedef struct {
    const Job *job;
    SiteOutlook *outlooks;
    Pool pool;
} Ahead;

static void set_costs(const Job *job, const guint *members, ForecastSite *sites, size_t count,
                      guint metric) {
    for (size_t i = 0; i < count; i++) {
        const SiteDemand demand = job_records(job)[members[i]].demands[metric];
        sites[i].cost = demand.mean;
        sites[i].variance = demand.variance;
        sites[i].seen_cost = demand.lost;
    }
}

/* Planned work is taken to go on as in the window, and a site that has closed stays closed. */
static void forecast_scope(const Ahead *ahead, const guint *members, size_t count,
                           Dispersion dispersion, Figures *figures) {
    const Job *job = ahead->job;
    g_autofree ForecastSite *sites = g_new(ForecastSite, count);
    for (size_t i = 0; i < count; i++) {
        const SiteRecord *record = &job_records(job)[members[i]];
        const double share = 1 - (double)record->totals.planned / (double)record->totals.service;
        sites[i] = (ForecastSite){&ahead->outlooks[members[i]],
                                  &record->totals,
                                  record->share_ahead * share * to_hours(job->summary.horizon),
                                  1,
                                  0,
                                  to_hours(record->totals.downtime)};
    }
    const ForecastBasis basis = {sites, count, &ahead->pool, dispersion};
    figures->forecast_failures = forecast_failures(basis);
    figures->forecast_downtime = forecast_cost(basis);
    for (guint i = 0; i < job->metrics->len; i++) {
        set_costs(job, members, sites, count, i);
        figures->metrics[i].forecast_lost = forecast_cost(basis);
    }
}

static bool has_future(const Job *job, const guint *members, size_t count) {
    bool has = false;
    for (size_t i = 0; i < count && !has; i++) {
        has = job_records(job)[members[i]].share_ahead > 0;
    }
    return has;
}

/* The parameters of one site that would fail as often and be down as long as the mean of the
 * members that stay in service. A lone site keeps its own, and so do sites that have all closed. */
static void pool_outlooks(const Ahead *ahead, const guint *members, size_t count,
                          Figures *figures) {
    const bool is_weighted = count > 1 && has_future(ahead->job, members, count);
    double up = 0;
    double failures = 0;
    double down = 0;
    for (size_t i = 0; i < count; i++) {
        const SiteOutlook *outlook = &ahead->outlooks[members[i]];
        const double availability = outlook_availability(outlook);
        const SiteRecord *record = &job_records(ahead->job)[members[i]];
        const double share =
            (is_weighted ? record->share_ahead : 1) * (isnan(availability) ? 1 : availability);
        const double own_down = share * outlook->rate * outlook->mttr_hours;
        up += share;
        failures += share * outlook->rate;
        down += own_down;
        for (guint k = 0; k < ahead->job->metrics->len; k++) {
            const double loss = own_down * record->demands[k].mean;
            double *sum = &figures->metrics[k].outlook_loss;
            if (!isnan(loss) && (count == 1 || record->share_ahead > 0)) {
                *sum = fmax(0, *sum) + loss;
            }
        }
    }
    figures->outlook = (Outlook){up / failures, down / failures, up / (up + down)};
}

static void look_ahead(const Ahead *ahead, const guint *members, size_t count,
                       Dispersion dispersion, Figures *figures) {
    pool_outlooks(ahead, members, count, figures);
    forecast_scope(ahead, members, count, dispersion, figures);
}

/* The outages as they stood at the cut: one that runs across it is still open. */
static GArray *parts_before_cut(const Job *job) {
    GArray *early = g_array_new(FALSE, FALSE, sizeof(OutagePart));
    for (guint i = 0; i < job->records->len; i++) {
        const SiteRecord *record = &job_records(job)[i];
        double hours = to_hours(record->before_cut.downtime);
        int64_t repairs = record->before_cut.repairs;
        for (guint k = 0; k < record->outages->len; k++) {
            OutagePart part = g_array_index(record->outages, OutagePart, k);
            if (part.start < job->backtest_cut) {
                part.hours = CLAMP(hours, 0, part.hours);
                part.is_repaired = part.is_repaired && repairs-- > 0;
                hours -= part.hours;
                g_array_append_val(early, part);
            }
        }
    }
    return early;
}

static Backtest backtest(const Job *job, Totals *totals, SiteOutlook *outlooks) {
    const guint count = job->records->len;
    g_autoptr(GArray) early = parts_before_cut(job);
    const OutageParts parts = {(const OutagePart *)early->data,
                               early->len,
                               {job->summary.window.start, job->backtest_cut},
                               count > 1};
    g_autofree ForecastSite *sites = g_new(ForecastSite, count);
    Totals actual = {0};
    double lost = 0;
    for (guint i = 0; i < count; i++) {
        const SiteRecord *record = &job_records(job)[i];
        totals[i] = record->before_cut;
        sites[i] = (ForecastSite){&outlooks[i],
                                  &totals[i],
                                  to_hours(record->after_cut.service - record->after_cut.planned),
                                  1,
                                  0,
                                  to_hours(totals[i].downtime)};
        actual = totals_add(actual, record->after_cut);
        lost += record->lost_after_cut;
    }
    const Pool pool = outlook_fit(totals, count, parts, outlooks);
    const Trial unknown = {PREDICTION_UNKNOWN, NAN};
    Backtest result = {job->backtest_cut, unknown, unknown, unknown};
    if (pool.repairs < FEWEST_FOR_INTERVAL) {
        return result;
    }
    const ForecastBasis basis = {sites, count, &pool, dispersion_of(parts)};
    result.failures = (Trial){forecast_failures(basis), (double)actual.failures};
    result.downtime = (Trial){forecast_cost(basis), to_hours(actual.downtime)};
    if (job->summary.lead_metric >= 0) {
        const SiteSet *network = g_ptr_array_index(job->sets, 0);
        set_costs(job, (const guint *)network->members->data, sites, count,
                  (guint)job->summary.lead_metric);
        for (guint i = 0; i < count; i++) {
            sites[i].seen_cost -= job_records(job)[i].lost_after_cut;
        }
        result.lost.predicted = forecast_cost(basis);
        result.lost.actual = isnan(result.lost.predicted.value) ? NAN : lost;
    }
    return result;
}

void job_look_ahead(Job *job, OutageParts all) {
    const guint count = job->records->len;
    g_autofree Totals *totals = g_new(Totals, count);
    g_autofree SiteOutlook *outlooks = g_new(SiteOutlook, count);
    job->checks.backtest = backtest(job, totals, outlooks);
    for (guint i = 0; i < count; i++) {
        totals[i] = job_records(job)[i].totals;
    }
    const Ahead ahead = {job, outlooks, outlook_fit(totals, count, all, outlooks)};
    job->checks.homogeneity = ahead.pool.homogeneity;
    job->checks.rate_cv = ahead.pool.rate_cv;
    for (guint i = 0; i < count; i++) {
        look_ahead(&ahead, &i, 1, (Dispersion){1, 1, 1}, job_figures(job, i));
    }
    for (guint i = 0, next = count; i < job->sets->len; i++) {
        const SiteSet *set = g_ptr_array_index(job->sets, i);
        if (set->members->len > 0) {
            look_ahead(&ahead, (const guint *)set->members->data, set->members->len,
                       set->dispersion, job_figures(job, next++));
        }
    }
}
