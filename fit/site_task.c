#include "fit/site_task.h"

#include "core/text.h"
#include "fit/traffic/demand.h"
#include "fit/traffic/periodicity.h"

#include <string.h>

static void free_fourier(gpointer fourier) {
    fourier_free(fourier);
}

static Fourier *fourier_of_thread(void) {
    static GPrivate own = G_PRIVATE_INIT(free_fourier);
    if (g_private_get(&own) == NULL) {
        g_private_set(&own, fourier_new());
    }
    return g_private_get(&own);
}

SiteTask *site_task_new(const Job *job, const Site *site) {
    SiteTask *task = g_new(SiteTask, 1);
    *task = (SiteTask){.task = {.run = site_task_run},
                       .job = job,
                       .site = site,
                       .rules = {job->summary.window, site->service, job->settings->merge_gap},
                       .tickets = ticket_list_new(),
                       .maintenance = g_array_copy(job->common_maintenance),
                       .profiles = g_new0(ProfileFit, job->metrics->len),
                       .hourly = g_new0(Hourly, job->metrics->len)};
    return task;
}

static void clear_results(SiteTask *task) {
    history_clear(&task->history);
    for (guint i = 0; i < task->job->metrics->len; i++) {
        hourly_clear(&task->hourly[i]);
    }
    site_record_clear(&task->record);
    figures_clear(&task->figures);
    g_clear_pointer(&task->previous.metrics, g_free);
    g_clear_error(&task->error);
    memset(task->found, 0, sizeof task->found);
}

void site_task_free(SiteTask *task) {
    if (task != NULL) {
        clear_results(task);
        ticket_list_clear(&task->tickets);
        g_array_unref(task->maintenance);
        site_traffic_clear(&task->traffic);
        g_free(task->profiles);
        g_free(task->hourly);
        g_free(task);
    }
}

static History build_history(const SiteTask *task, Span window) {
    HistoryRules rules = task->rules;
    rules.window = window;
    return history_build((const Ticket *)task->tickets.rows->data, task->tickets.rows->len,
                         task->maintenance, rules);
}

static double lost_within(const SiteTask *task, const History *history, const WeekProfile *profile,
                          Span span) {
    double lost = 0;
    for (guint i = 0; i < history->pieces->len; i++) {
        const Span piece = g_array_index(history->pieces, Piece, i).span;
        lost += week_profile_integrate(profile, task->job->settings->zone, span_clip(piece, span));
    }
    return lost;
}

/* From the best samples there are: undisturbed before disturbed, and recent before any. */
static ProfileFit fit_best_samples(SiteTask *task, guint index) {
    const Job *job = task->job;
    const Span ranges[] = {span_clip(job->profile_range, task->site->service), task->site->service};
    ProfileFit fit = {.hours_seen = 0};
    for (int attempt = 0; attempt < 4 && fit.hours_seen == 0; attempt++) {
        const bool is_any_time = attempt % 2 == 1;
        const ProfileRules rules = {job->settings->zone, ranges[is_any_time],
                                    task->history.disturbed, attempt >= 2};
        fit = demand_fit(task->traffic.cells, index, metrics_at(job->metrics, index)->kind, rules,
                         &task->hourly[index]);
        task->found[FINDING_OTHER_TRAFFIC] |= fit.hours_seen > 0 && is_any_time;
        task->found[FINDING_DISTURBED_TRAFFIC] |=
            fit.hours_seen > 0 && rules.takes_slightly_disturbed;
    }
    return fit;
}

static void fit_profile(SiteTask *task, guint index) {
    const Job *job = task->job;
    const Site *site = task->site;
    const Metric *metric = metrics_at(job->metrics, index);
    ProfileFit *fit = &task->profiles[index];
    task->hourly[index] =
        hourly_new(job->traffic_hours.start, (size_t)span_length(job->traffic_hours));
    *fit = fit_best_samples(task, index);
    if (fit->hours_seen == 0 && strcmp(metric->name, "users") == 0 &&
        metric->kind == METRIC_LEVEL && !isnan(site->users)) {
        for (fit->hours_seen = 0; fit->hours_seen < HOURS_PER_WEEK; fit->hours_seen++) {
            fit->profile.hours[fit->hours_seen] = site->users;
        }
    }
    const bool has_samples = fit->reach.start < fit->reach.end;
    task->found[has_samples ? FINDING_UNUSABLE_TRAFFIC : FINDING_NO_TRAFFIC] |=
        fit->hours_seen == 0;
    task->found[FINDING_THIN_PROFILE] |=
        fit->hours_seen > 0 && fit->hours_seen < HOURS_PER_WEEK / 2;
    task->record.demands[index] =
        (SiteDemand){fit->hours_seen > 0 ? week_profile_mean(&fit->profile) : NAN,
                     week_profile_variance(&fit->profile),
                     lost_within(task, &task->history, &fit->profile, job->summary.window)};
}

static void split_for_backtest(SiteTask *task, const WeekProfile *lead) {
    const Job *job = task->job;
    g_auto(History) before =
        build_history(task, (Span){job->summary.window.start, job->backtest_cut});
    const Span after = {job->backtest_cut, job->arrivals_end};
    SiteRecord *record = &task->record;
    Totals whole = record->totals;
    if (after.end < job->summary.window.end) {
        g_auto(History) watched = build_history(task, (Span){job->summary.window.start, after.end});
        whole = history_totals(&watched);
    }
    const Totals early = record->before_cut = history_totals(&before);
    record->after_cut = (Totals){whole.service - early.service, whole.planned - early.planned,
                                 whole.downtime - early.downtime, whole.failures - early.failures,
                                 whole.repairs - early.repairs};
    record->lost_after_cut = lead != NULL ? lost_within(task, &task->history, lead, after) : 0;
}

/* On this window's profiles, so that the comparison shows outages and not growth. */
static void look_back(SiteTask *task) {
    const Job *job = task->job;
    const Span window = job->previous.window;
    Headline *previous = &task->previous;
    *previous = headline_new(window, job->metrics->len);
    if (span_length(window) == 0) {
        return;
    }
    g_auto(History) history = build_history(task, window);
    const Totals totals = history_totals(&history);
    *previous = (Headline){window,
                           to_hours(totals.service - totals.planned),
                           to_hours(totals.downtime),
                           totals.failures,
                           totals.repairs,
                           previous->metrics};
    task->record.previous_failures = totals.service == span_length(window) ? totals.failures : -1;
    const double share = (double)totals.service / (double)span_length(window);
    for (guint i = 0; previous->exposure_hours > 0 && i < job->metrics->len; i++) {
        const ProfileFit *fit = &task->profiles[i];
        if (fit->hours_seen == 0) {
            continue;
        }
        previous->metrics[i] =
            (HeadlineLoss){share * week_profile_mean(&fit->profile) * previous->downtime_hours /
                               previous->exposure_hours,
                           lost_within(task, &history, &fit->profile, window)};
    }
}

/* A site known only from its samples has not closed if they stop about when all traffic does. */
static double share_ahead(const SiteTask *task) {
    const Job *job = task->job;
    const Span ahead = {job->summary.window.end, job->summary.window.end + job->summary.horizon};
    const Span service = task->rules.service;
    if (site_is_only_in_traffic(task->site) &&
        service.end + DAY >= MIN(job->traffic_end, ahead.start)) {
        return 1;
    }
    return (double)span_length(span_clip(service, ahead)) / (double)span_length(ahead);
}

static bool estimate(SiteTask *task) {
    const Job *job = task->job;
    const guint only = 0;
    g_auto(Clocks) clocks = clocks_build(&task->record, &only, 1);
    const GArray *parts = task->record.outages;
    const Scope scope = {
        .records = &task->record,
        .members = &only,
        .member_count = 1,
        .parts = {(const OutagePart *)parts->data, parts->len, job->summary.window, false},
        .clocks = &clocks,
        .metric_count = job->metrics->len,
        .resolution = job->resolution,
        .arrivals_end = job->arrivals_end,
        .has_tickets = job->imports.has_kind[KIND_TICKETS],
        .most_points = SITE_POINTS};
    Figures *figures = &task->figures;
    *figures = (Figures){SCOPE_SITE, task->site->id, "", task->site->name, .site_count = 1};
    figures_init(figures, job->metrics->len);
    Dispersion dispersion;
    bool ok = scope_estimate(&scope, figures, &dispersion, &task->error);
    for (guint i = 0; ok && i < job->metrics->len; i++) {
        ok = periodicity_test(&task->hourly[i], (PeriodicityRules){SITE_WEEKS, 0, (int)i},
                              fourier_of_thread(), &figures->metrics[i].periodicity,
                              figures->points, &task->error);
    }
    return ok;
}

void site_task_run(Task *base) {
    SiteTask *task = (SiteTask *)base;
    const Job *job = task->job;
    clear_results(task);
    task->history = build_history(task, job->summary.window);
    const bool is_scored = span_length(task->history.observed) > 0;
    if (!is_scored && span_length(span_clip(task->rules.service, job->previous.window)) == 0) {
        look_back(task);
        return;
    }
    task->record.demands = g_new(SiteDemand, job->metrics->len);
    for (guint i = 0; i < job->metrics->len; i++) {
        fit_profile(task, i);
    }
    /* A site that has closed since still had its part in the previous period's loss. */
    look_back(task);
    if (!is_scored) {
        return;
    }
    task->found[FINDING_CELLS_AND_TOTAL] = task->traffic.has_cells_and_total;
    const int lead = job->summary.lead_metric;
    const WeekProfile *load =
        lead >= 0 && task->profiles[lead].hours_seen > 0 ? &task->profiles[lead].profile : NULL;
    g_autofree char *key = text_key(task->site->name);
    const RecordRules rules = {g_str_hash(key), job->settings->zone, job->resolution, task->rules,
                               job->arrivals_end};
    site_record_build(&task->record, &task->history, rules, load);
    task->record.share_ahead = share_ahead(task);
    split_for_backtest(task, load);
    /* A failure is left in the task's error. */
    (void)estimate(task);
}
