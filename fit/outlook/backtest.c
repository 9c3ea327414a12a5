#include "fit/outlook/backtest.h"

#include "fit/outlook/forecast.h"
#include "fit/scopes/intervals.h"

static SliceCost cost_of_slices(const SiteRecord *record, int first, int count) {
    SliceCost sum = {0, 0};
    for (int i = first; i < first + count; i++) {
        sum.downtime_hours += record->slices[i].downtime_hours;
        sum.lost += record->slices[i].lost;
    }
    return sum;
}

static double failures_within(OutageParts parts, Span span) {
    double failures = 0;
    for (size_t i = 0; i < parts.count; i++) {
        failures += parts.items[i].is_failure && span_holds(span, parts.items[i].start);
    }
    return failures;
}

static Backtest run_one(const Population *population, TrialPlan plan, int index, int lead_metric,
                        OutagePart *room) {
    const size_t count = population->site_count;
    const Span span = trial_slices(plan, index, plan.steps);
    g_auto(Past) past = past_until(population, span.start, room);
    g_autofree SiteOutlook *outlooks = g_new(SiteOutlook, count);
    g_autofree double *hours = g_new(double, count);
    g_autofree double *lost_since = g_new(double, count);
    SliceCost actual = {0, 0};
    for (size_t i = 0; i < count; i++) {
        const SiteRecord *record = &population->records[i];
        const SliceCost own = cost_of_slices(record, index, plan.steps);
        actual = (SliceCost){actual.downtime_hours + own.downtime_hours, actual.lost + own.lost};
        /* Planned work is spread evenly there, which may leave fewer hours than were lost. */
        hours[i] = fmax(exposed_hours(record, span), own.downtime_hours);
        lost_since[i] = cost_of_slices(record, 0, index + plan.steps).lost;
    }
    const ForecastBasis basis = {&past,       outlooks, past_shrink(&past, outlooks),
                                 plan.length, hours,    lost_since};
    const Trial unknown = {PREDICTION_UNKNOWN, NAN};
    Backtest result = {span, {unknown, unknown, unknown}};
    if (basis.pool.repairs < FEWEST_FOR_INTERVAL) {
        return result;
    }
    const ForecastScope scope = {&basis, site_set_members(site_sets_at(population->sets, 0)), count,
                                 NULL};
    Level level;
    result.trials[TRIED_FAILURES] =
        (Trial){forecast_failures(scope, &level), failures_within(population->outages, span)};
    result.trials[TRIED_DOWNTIME] =
        (Trial){forecast_cost(scope, level, COST_IN_HOURS), actual.downtime_hours};
    if (lead_metric >= 0) {
        const Prediction lost = forecast_cost(scope, level, lead_metric);
        result.trials[TRIED_LOST] = (Trial){lost, isnan(lost.value) ? NAN : actual.lost};
    }
    return result;
}

Backtests backtests_run(const Population *population, TrialPlan plan, int lead_metric) {
    Backtests backtests = {.count = 0};
    /* One array for all, because fresh memory is slow to touch. */
    g_autofree OutagePart *room = g_new(OutagePart, population->outages.count + 1);
    for (bool has_run = true; has_run && backtests.count < plan.count;) {
        Backtest *next = &backtests.items[backtests.count];
        *next = run_one(population, plan, backtests.count, lead_metric, room);
        has_run = trial_has_run(&next->trials[TRIED_FAILURES]);
        backtests.count += has_run;
    }
    return backtests;
}
