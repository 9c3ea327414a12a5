#include "fit/sites/site_fit.h"

#include "core/text.h"
#include "fit/traffic/demand.h"
#include "fit/traffic/periodicity.h"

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

static HistoryRules history_rules(const SiteInput *input, const SiteRules *rules, Span window) {
    return (HistoryRules){window, input->service, rules->merge_gap,
                          rules->scope.common_maintenance};
}

static double lost_within(const History *history, const WeekProfile *profile, const Zone *zone,
                          Span span) {
    double lost = 0;
    for (guint i = 0; i < history->pieces->len; i++) {
        const Piece *piece = &g_array_index(history->pieces, Piece, i);
        lost += piece->depth * week_profile_integrate(profile, zone, span_clip(piece->span, span));
    }
    return lost;
}

static SiteDemand *find_demands(const History *history, const SiteProfiles *profiles,
                                const Zone *zone, Span window) {
    SiteDemand *demands = g_new(SiteDemand, profiles->count);
    for (guint i = 0; i < profiles->count; i++) {
        const ProfileFit *fit = &profiles->fits[i];
        demands[i] = (SiteDemand){fit->hours_seen > 0 ? week_profile_mean(&fit->profile) : NAN,
                                  week_profile_variance(&fit->profile),
                                  lost_within(history, &fit->profile, zone, window)};
    }
    return demands;
}

static SliceCost *slice_costs(const History *history, const WeekProfile *lead,
                              const SiteRules *rules) {
    const TrialPlan plan = rules->periods.backtests;
    SliceCost *slices = g_new0(SliceCost, (size_t)trial_slice_count(plan));
    for (int k = 0; k < trial_slice_count(plan); k++) {
        const Span slice = trial_slices(plan, k, 1);
        for (guint i = 0; i < history->pieces->len; i++) {
            const Piece *piece = &g_array_index(history->pieces, Piece, i);
            const Span span = span_clip(piece->span, slice);
            if (span.start < span.end) {
                slices[k].downtime_hours += piece->depth * to_hours(span_length(span));
                slices[k].lost +=
                    lead != NULL ? piece->depth * week_profile_integrate(lead, rules->zone, span)
                                 : 0;
            }
        }
    }
    return slices;
}

/* On this window's profiles, so that the comparison shows outages and not growth. */
static Headline look_back(const SiteInput *input, const SiteRules *rules, const GArray *tickets,
                          const SiteProfiles *profiles) {
    const Span window = rules->periods.previous;
    Headline previous = headline_new(window, rules->metrics->len);
    if (span_length(window) == 0) {
        return previous;
    }
    g_auto(History) history =
        history_build(tickets, input->maintenance, history_rules(input, rules, window));
    const Totals totals = history_totals(&history);
    previous.exposure_hours = to_hours(totals.service - totals.planned);
    previous.impaired_hours = to_hours(totals.impaired);
    previous.downtime_hours = totals_downtime_hours(totals);
    previous.failures = totals.failures;
    previous.repairs = totals.repairs;
    const double share = (double)totals.service / (double)span_length(window);
    for (guint i = 0; previous.exposure_hours > 0 && i < profiles->count; i++) {
        const WeekProfile *profile = site_profile_of(profiles, (int)i);
        if (profile != NULL) {
            previous.metrics[i].loss = share * week_profile_mean(profile) *
                                       previous.downtime_hours / previous.exposure_hours;
            previous.metrics[i].lost = lost_within(&history, profile, rules->zone, window);
        }
    }
    return previous;
}

/* A site known only from its samples has not closed if they stop about when all traffic does. */
static double share_ahead(const SiteInput *input, Span ahead, Instant traffic_end) {
    if (site_is_only_in_traffic(input->site) &&
        input->service.end + DAY >= MIN(traffic_end, ahead.start)) {
        return 1;
    }
    return (double)span_length(span_clip(input->service, ahead)) / (double)span_length(ahead);
}

static SiteRecord make_record(const SiteInput *input, const SiteRules *rules, const SiteFit *fit) {
    const Periods *periods = &rules->periods;
    const Headline *previous = &fit->previous;
    const bool served_throughout =
        span_length(span_clip(input->service, previous->window)) == span_length(previous->window);
    SiteRecord record = {
        .previous_failures = served_throughout ? previous->failures : -1,
        .share_ahead = share_ahead(input, periods->ahead, rules->traffic_end),
        .demands = find_demands(&fit->history, &fit->profiles, rules->zone, periods->window)};
    const WeekProfile *load = site_profile_of(&fit->profiles, rules->lead_metric);
    g_autofree char *key = text_key(input->site->name);
    const RecordRules record_rules = {.seed = g_str_hash(key),
                                      .zone = rules->zone,
                                      .resolution = rules->scope.resolution,
                                      .history = history_rules(input, rules, periods->window),
                                      .arrivals_end = periods->arrivals_end,
                                      .detail_count = rules->scope.detail_columns->len};
    site_record_build(&record, &fit->history, record_rules, load);
    record.slices = slice_costs(&fit->history, load, rules);
    return record;
}

static bool estimate(const SiteRecord *record, const SiteProfiles *profiles, const SiteRules *rules,
                     Figures *figures, GError **error) {
    const guint only = 0;
    g_auto(Clocks) clocks = clocks_build(record, &only, 1);
    const Scope scope = {.records = record,
                         .members = &only,
                         .member_count = 1,
                         .parts = parts_from_array(record->outages, rules->periods.window, 1),
                         .clocks = &clocks,
                         .most_points = SITE_POINTS,
                         .rules = rules->scope};
    Dispersion dispersion;
    bool ok = scope_estimate(&scope, figures, &dispersion, error);
    for (guint i = 0; ok && i < profiles->count; i++) {
        ok = periodicity_test(&profiles->hourly[i], (PeriodicityRules){SITE_WEEKS, 0, (int)i},
                              fourier_of_thread(), &figures->metrics[i].periodicity,
                              figures->points, error);
    }
    return ok;
}

/* The tickets said which samples are clear, and those now say how much each takes. */
static void settle_depths(const SiteInput *input, const SiteRules *rules, SiteFit *fit) {
    const Testimony *testimony = &fit->testimony;
    GHashTable *shares = fit->profiles.cell_shares;
    GArray *amended = rulings_apply(rules->rulings, input->site->id, testimony->rows, shares);
    fit->rows = amended != NULL ? amended : g_array_ref(testimony->rows);
    fit->tickets = amended != NULL || shares != NULL
                       ? settled_tickets_new(fit->rows, (DepthRules){shares}, rules->merge_gap)
                       : g_array_ref(testimony->tickets);
}

bool site_fit_run(const SiteInput *input, const SiteRules *rules, SiteFit *fit, GError **error) {
    const Periods *periods = &rules->periods;
    const guint lead = (guint)rules->lead_metric;
    g_autoptr(GArray) lead_lines =
        rules->lead_metric >= 0 ? demand_timelines(input->traffic.cells, lead,
                                                   metrics_at(rules->metrics, lead), rules->zone)
                                : g_array_new(FALSE, FALSE, sizeof(Timeline));
    *fit = (SiteFit){.testimony = testimony_take(input, lead_lines, &rules->testimony)};
    if (rules->is_hearing_only) {
        return true;
    }
    /* A site that has closed since still had its part in the previous period's loss. */
    if (span_length(span_clip(input->service, periods->window)) > 0 ||
        span_length(span_clip(input->service, periods->previous)) > 0) {
        fit->profiles = site_profiles_fit(input, lead_lines, fit->testimony.disturbed,
                                          rules->metrics, rules->lead_metric, periods, rules->zone);
    }
    settle_depths(input, rules, fit);
    const HistoryRules of_window = history_rules(input, rules, periods->window);
    fit->history = history_build(fit->tickets, input->maintenance, of_window);
    fit->previous = look_back(input, rules, fit->tickets, &fit->profiles);
    if (!site_fit_is_scored(fit)) {
        return true;
    }
    fit->record = make_record(input, rules, fit);
    fit->unended =
        unended_weigh(fit->tickets, input->maintenance, of_window, fit->record.totals.downtime);
    fit->figures = (Figures){SCOPE_SITE, input->site->id, "", input->site->name, .site_count = 1};
    figures_init(&fit->figures, rules->metrics->len);
    return estimate(&fit->record, &fit->profiles, rules, &fit->figures, error);
}

void site_fit_clear(SiteFit *fit) {
    testimony_clear(&fit->testimony);
    g_clear_pointer(&fit->rows, g_array_unref);
    g_clear_pointer(&fit->tickets, g_array_unref);
    history_clear(&fit->history);
    site_profiles_clear(&fit->profiles);
    g_clear_pointer(&fit->previous.metrics, g_free);
    site_record_clear(&fit->record);
    figures_clear(&fit->figures);
}
