#include "fit/outlook/backtest.h"

#include "fit/outlook/forecast.h"

/* The outages as they stood at the cut: one that runs across it is still open. */
static GArray *parts_before_cut(const Population *population, Instant cut) {
    GArray *early = g_array_new(FALSE, FALSE, sizeof(OutagePart));
    for (size_t i = 0; i < population->site_count; i++) {
        const SiteRecord *record = &population->records[i];
        double hours = to_hours(record->before_cut.impaired);
        double downtime = totals_downtime_hours(record->before_cut);
        int64_t repairs = record->before_cut.repairs;
        for (guint k = 0; k < record->outages->len; k++) {
            OutagePart part = g_array_index(record->outages, OutagePart, k);
            if (part.start < cut) {
                if (hours < part.hours && part.depth < 1 && hours > 0) {
                    part.depth = CLAMP(downtime / hours, 0, 1);
                }
                part.hours = CLAMP(hours, 0, part.hours);
                part.is_repaired = part.is_repaired && repairs-- > 0;
                hours -= part.hours;
                downtime -= part_downtime_hours(&part);
                g_array_append_val(early, part);
            }
        }
    }
    return early;
}

Backtest backtest_run(const Population *population, Instant cut, int lead_metric) {
    const size_t count = population->site_count;
    g_autoptr(GArray) early = parts_before_cut(population, cut);
    const Span fitted = {population->outages.window.start, cut};
    const OutageParts parts = parts_from_array(early, fitted, count);
    g_autofree Totals *totals = g_new(Totals, count);
    g_autofree SiteOutlook *outlooks = g_new(SiteOutlook, count);
    g_autofree ForecastSite *sites = g_new(ForecastSite, count);
    Totals actual = {0};
    double lost = 0;
    for (size_t i = 0; i < count; i++) {
        const SiteRecord *record = &population->records[i];
        totals[i] = record->before_cut;
        sites[i] = (ForecastSite){&outlooks[i],
                                  &totals[i],
                                  to_hours(record->after_cut.service - record->after_cut.planned),
                                  1,
                                  0,
                                  totals_downtime_hours(totals[i])};
        actual = totals_add(actual, record->after_cut);
        lost += record->lost_after_cut;
    }
    const Pool pool = outlook_fit(totals, count, parts, outlooks);
    const Trial unknown = {PREDICTION_UNKNOWN, NAN};
    Backtest result = {cut, unknown, unknown, unknown};
    if (pool.repairs < FEWEST_FOR_INTERVAL) {
        return result;
    }
    const ForecastBasis basis = {sites, count, &pool, dispersion_of(parts)};
    result.failures = (Trial){forecast_failures(basis), (double)actual.failures};
    result.downtime = (Trial){forecast_cost(basis), totals_downtime_hours(actual)};
    if (lead_metric >= 0) {
        for (size_t i = 0; i < count; i++) {
            const SiteRecord *record = &population->records[i];
            forecast_site_set_demand(&sites[i], record->demands[lead_metric]);
            sites[i].seen_cost -= record->lost_after_cut;
        }
        result.lost.predicted = forecast_cost(basis);
        result.lost.actual = isnan(result.lost.predicted.value) ? NAN : lost;
    }
    return result;
}
