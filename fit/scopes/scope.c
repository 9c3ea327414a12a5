#include "fit/scopes/scope.h"

#include "fit/scopes/reliability.h"
#include "fit/stats/exponential.h"
#include "fit/stats/failure_trend.h"
#include "fit/stats/poisson.h"
#include "fit/stats/repair.h"

Clocks clocks_build(const SiteRecord *records, const guint *members, size_t count) {
    Clocks clocks = {uptime_clock_new(), uptime_clock_new()};
    for (size_t i = 0; i < count; i++) {
        uptime_clock_add(&clocks.up, records[members[i]].up);
        uptime_clock_add(&clocks.at_risk, records[members[i]].at_risk);
    }
    uptime_clock_wind(&clocks.up);
    uptime_clock_wind(&clocks.at_risk);
    return clocks;
}

void clocks_clear(Clocks *clocks) {
    uptime_clock_clear(&clocks->up);
    uptime_clock_clear(&clocks->at_risk);
}

static bool estimate_reliability(const Scope *scope, Figures *figures, GError **error) {
    Totals totals = {0};
    for (size_t i = 0; i < scope->member_count; i++) {
        totals = totals_add(totals, scope->records[scope->members[i]].totals);
    }
    const Seconds uptime = totals_uptime(totals);
    totals = (Totals){.service = totals.service, .planned = totals.planned};
    for (size_t i = 0; i < scope->parts.count; i++) {
        const OutagePart *part = &scope->parts.items[i];
        const Seconds impaired = llround(part->hours * HOUR);
        totals.impaired += impaired;
        totals.downtime += (double)impaired * part->depth;
        totals.failures += part->is_failure;
        totals.repairs += part->is_repaired;
    }
    figures->site_count = (int64_t)scope->member_count;
    return reliability_estimate(totals, uptime, scope->rules.has_tickets, &figures->reliability,
                                error);
}

/* Bursts carry only as much evidence as failures / burstiness independent ones would. */
static bool widen_mtbf(Figures *figures, double bursts, GError **error) {
    const Reliability *reliability = &figures->reliability;
    const int64_t count = MAX(1, llround((double)reliability->failures / bursts));
    double fewest = 0;
    double most = 0;
    if (!poisson_bounds(count, &fewest, &most, error)) {
        return false;
    }
    const double uptime = reliability->mtbf_hours * (double)count;
    figures->mtbf_clustered = (Interval){uptime / most, uptime / fewest};
    return true;
}

static Arrivals arrivals_on(const Scope *scope, bool is_spread, double *times) {
    size_t count = 0;
    for (size_t i = 0; i < scope->parts.count; i++) {
        const OutagePart *part = &scope->parts.items[i];
        if (part->is_failure) {
            times[count++] =
                (double)ticks_at(scope->rules.common_maintenance, scope->parts.window.start,
                                 part->start, is_spread ? part_jitter_ticks(part) : 0);
        }
    }
    return uptime_clock_read(is_spread ? &scope->clocks->at_risk : &scope->clocks->up, times,
                             count);
}

/* An outage that began before the window is left out: long ones are likelier to be caught so. */
static Durations durations_of(const Scope *scope, double *hours) {
    Durations durations = {hours, .shortest = to_hours(scope->rules.resolution) / 2};
    for (int pass = 0; pass < 2; pass++) {
        durations.ended = durations.count;
        for (size_t i = 0; i < scope->parts.count; i++) {
            const OutagePart *part = &scope->parts.items[i];
            if (part->start >= scope->parts.window.start && part->is_repaired == (pass == 0)) {
                hours[durations.count++] = part->hours;
            }
        }
    }
    return durations;
}

static Interval estimate_loss(const Scope *scope, guint metric, LossWeight *weights) {
    double ceiling = 0;
    for (size_t i = 0; i < scope->member_count; i++) {
        const SiteRecord *record = &scope->records[scope->members[i]];
        const double exposure = to_hours(record->totals.service - record->totals.planned);
        const double mean = record->demands[metric].mean * (double)record->totals.service /
                            (double)span_length(scope->parts.window);
        weights[scope->members[i]] =
            (LossWeight){mean / exposure, to_hours(totals_uptime(record->totals)) / exposure};
        ceiling += isnan(mean) ? 0 : mean;
    }
    return loss_interval(scope->parts, weights, ceiling);
}

bool scope_estimate(const Scope *scope, Figures *figures, Dispersion *dispersion, GError **error) {
    OutageParts watched = scope->parts;
    watched.window.end = scope->rules.arrivals_end;
    *dispersion = dispersion_of(watched);
    if (!estimate_reliability(scope, figures, error) ||
        (dispersion->bursts > 1 && !widen_mtbf(figures, dispersion->bursts, error))) {
        return false;
    }
    g_autofree double *scratch = g_new(double, scope->parts.count);
    figures->exponential =
        exponential_test(arrivals_on(scope, true, scratch), scope->most_points, figures->points);
    figures->trend = failure_trend_test(arrivals_on(scope, false, scratch), dispersion->bursts);
    figures->repair = repair_fit(durations_of(scope, scratch), scope->most_points, figures->points);
    figures->mttr = mttr_interval(scope->parts, scope->rules.resolution);
    /* The members are in order, so the last has the highest place. */
    g_autofree LossWeight *weights = g_new(LossWeight, scope->members[scope->member_count - 1] + 1);
    for (guint i = 0; i < scope->rules.metric_count; i++) {
        figures->metrics[i].loss = estimate_loss(scope, i, weights);
    }
    return true;
}
