#include "fit/compare.h"

#include "core/duration.h"
#include "db/first_ticket.h"
#include "fit/fit.h"
#include "fit/stats/change.h"

#define NONE_IN_SERVICE "no changed site was in service for all three periods"

/* Of a period: a shorter silence at the end hides too little to matter. */
#define SHORTEST_CLOSURE 0.1
/* Of the downtime that seems to be saved: so much with no ticket puts the gain in doubt. */
#define DOUBTFUL_SHARE 0.25

typedef struct {
    SiteVisitor visitor;
    GHashTable *changed;
    GHashTable *newcomers; /* the sites that nothing shows to be older than the periods */
    GHashTable *compared;  /* the ids of the changed sites that are not left out */
    Tally stopped;
    const Zone *zone;
    int lead_metric;
    Comparison *comparison;
    ChangeArm arms[HARM_COUNT][ARM_COUNT];
} Gathering;

/* What one outage did within one period. */
typedef struct {
    Phase phase;
    guint day;
    double sizes[HARM_COUNT];
} Share;

static Share share_of(const Gathering *gathering, const SiteFit *fit, const Outage *outage,
                      Phase phase, Seconds *impaired) {
    const Span period = gathering->comparison->periods[phase];
    const WeekProfile *profile = site_profile_of(&fit->profiles, gathering->lead_metric);
    Share share = {.phase = phase, .day = (guint)(MAX(0, outage->span.start - period.start) / DAY)};
    share.sizes[HARM_FAILURES] = outage->is_failure && span_holds(period, outage->span.start);
    Instant reach = INSTANT_DAWN;
    for (guint i = 0; i < outage->piece_count; i++) {
        const Piece *piece = &g_array_index(fit->history.pieces, Piece, outage->first_piece + i);
        const Span span = span_clip(piece->span, period);
        if (span_length(span) > 0) {
            *impaired += span_extend(&reach, span);
            share.sizes[HARM_DOWNTIME] += piece->depth * to_hours(span_length(span));
            share.sizes[HARM_LOST] +=
                profile != NULL
                    ? piece->depth * week_profile_integrate(profile, gathering->zone, span)
                    : 0;
        }
    }
    return share;
}

static Arm arm_of(const Gathering *gathering, const Site *site) {
    return g_hash_table_contains(gathering->changed, site) ? ARM_CHANGED : ARM_OTHERS;
}

/* `times` are those in which the site could come to this harm. Of the two periods that are
 * compared, the one with more is scaled down, so that time unwatched is no gain. */
static void add_harm(Gathering *gathering, const Site *site, Harm harm, const GArray *shares,
                     const Seconds times[PHASE_COUNT]) {
    const Arm arm = arm_of(gathering, site);
    const bool may_be_new = g_hash_table_contains(gathering->newcomers, site);
    ChangeArm *sample = &gathering->arms[harm][arm];
    double *totals = gathering->comparison->harms[harm].totals[arm];
    const double common = (double)MIN(times[PHASE_EARLIER], times[PHASE_AFTER]);
    for (Phase phase = 0; phase < PHASE_COUNT; phase++) {
        add_known(&totals[phase], 0);
    }
    for (guint i = 0; i < shares->len; i++) {
        const Share *share = &g_array_index(shares, Share, i);
        totals[share->phase] += share->sizes[harm];
        if (share->phase != PHASE_BEFORE && share->sizes[harm] > 0 && common > 0) {
            const ChangeEvent event = {sample->sites, share->day, share->phase == PHASE_AFTER,
                                       may_be_new,
                                       share->sizes[harm] * common / (double)times[share->phase]};
            g_array_append_val(sample->events, event);
        }
    }
    sample->sites++;
}

static bool serves_throughout(Span service, const Comparison *comparison) {
    const Span all = phases_hull(comparison->periods);
    return service.start <= all.start && service.end >= all.end;
}

/* With neither traffic nor a failure any more, it has likely closed, and would seem mended. */
static bool has_stopped(const SiteFit *fit, Span after) {
    const Span silence = fit->testimony.last_silence;
    const GArray *outages = fit->history.outages;
    return (double)span_length(span_clip(silence, after)) >=
               SHORTEST_CLOSURE * (double)span_length(after) &&
           (outages->len == 0 ||
            g_array_index(outages, Outage, outages->len - 1).span.start < silence.start);
}

static void visit_site(SiteVisitor *visitor, const Site *site, const SiteFit *fit) {
    Gathering *gathering = (Gathering *)visitor;
    Comparison *comparison = gathering->comparison;
    if (!serves_throughout(site->service, comparison)) {
        return;
    }
    if (has_stopped(fit, comparison->periods[PHASE_AFTER])) {
        tally_add(&gathering->stopped, site->name);
        return;
    }
    if (arm_of(gathering, site) == ARM_CHANGED) {
        g_hash_table_add(gathering->compared, (gpointer)&site->id);
    }
    g_autoptr(GArray) shares = g_array_new(FALSE, FALSE, sizeof(Share));
    Seconds exposures[PHASE_COUNT];
    Seconds uptimes[PHASE_COUNT];
    for (Phase phase = 0; phase < PHASE_COUNT; phase++) {
        Seconds impaired = 0;
        for (guint i = 0; i < fit->history.outages->len; i++) {
            const Outage *outage = &g_array_index(fit->history.outages, Outage, i);
            const Share share = share_of(gathering, fit, outage, phase, &impaired);
            g_array_append_val(shares, share);
        }
        exposures[phase] = exposure_within(&fit->history.exposure, comparison->periods[phase]);
        uptimes[phase] = exposures[phase] - impaired;
    }
    tally_add(&comparison->sites[arm_of(gathering, site)], site->name);
    add_harm(gathering, site, HARM_FAILURES, shares, uptimes);
    add_harm(gathering, site, HARM_DOWNTIME, shares, exposures);
    if (site_profile_of(&fit->profiles, gathering->lead_metric) != NULL) {
        add_harm(gathering, site, HARM_LOST, shares, exposures);
    }
}

/* An upgrade may have changed only which outages get a ticket. */
static void warn_of_unticketed(const Gathering *gathering, const GArray *outages) {
    const Comparison *comparison = gathering->comparison;
    double hours[PHASE_COUNT] = {0};
    for (guint i = 0; i < outages->len; i++) {
        const Unticketed *outage = &g_array_index(outages, Unticketed, i);
        for (Phase phase = 0;
             phase < PHASE_COUNT && g_hash_table_contains(gathering->compared, &outage->site);
             phase++) {
            hours[phase] +=
                to_hours(span_length(span_clip(outage->span, comparison->periods[phase])));
        }
    }
    const double *counted = comparison->harms[HARM_DOWNTIME].totals[ARM_CHANGED];
    const double saved = counted[PHASE_EARLIER] - counted[PHASE_AFTER];
    if (saved > 0 && hours[PHASE_AFTER] - hours[PHASE_EARLIER] > DOUBTFUL_SHARE * saved) {
        notices_add(comparison->warnings, SEVERITY_SERIOUS, "gain_unticketed",
                    "Traffic shows %s of outages with no ticket at the changed sites after the "
                    "change, against %s earlier. They don't count here, so a gain may be only in "
                    "the tickets. Fit with --unticketed count, and ask again.",
                    duration_format(hours[PHASE_AFTER]).text,
                    duration_format(hours[PHASE_EARLIER]).text);
    }
}

static void conclude(SiteVisitor *visitor, const Hearing *hearing) {
    const Gathering *gathering = (const Gathering *)visitor;
    if (gathering->stopped.count > 0) {
        g_autofree char *sites = tally_describe(&gathering->stopped, "site", "sites");
        notices_add(gathering->comparison->warnings, SEVERITY_WARNING, "sites_stopped",
                    "Traffic and failures have both stopped at %s, left out as closed.", sites);
    }
    if (!hearing->summary.counts_unticketed) {
        warn_of_unticketed(gathering, hearing->unticketed);
    }
}

/* Returns how many of the changed sites remain. */
static guint warn_of_left_out(const Inventory *inventory, GHashTable *changed,
                              Comparison *comparison) {
    Tally left_out = {0};
    for (guint i = 0; i < inventory->sites->len; i++) {
        const Site *site = &g_array_index(inventory->sites, Site, i);
        if (g_hash_table_contains(changed, site) && !serves_throughout(site->service, comparison)) {
            tally_add(&left_out, site->name);
        }
    }
    if (left_out.count > 0) {
        g_autofree char *sites = tally_describe(&left_out, "changed site", "changed sites");
        notices_add(comparison->warnings, SEVERITY_WARNING, "sites_left_out",
                    "Not in service for all three periods, and so left out: %s.", sites);
    }
    return g_hash_table_size(changed) - (guint)left_out.count;
}

/* A site has at least one period in which to show itself by a ticket. Where that reaches into the
 * earlier period, the site list's word is taken. */
static bool find_newcomers(Db *db, const Inventory *inventory, Gathering *gathering,
                           GError **error) {
    const Span earlier = gathering->comparison->periods[PHASE_EARLIER];
    const Instant shown_by =
        MAX(earlier.start,
            g_array_index(inventory->tickets.row_starts, Instant, 0) + span_length(earlier));
    for (guint i = 0; i < inventory->sites->len; i++) {
        Site *site = &g_array_index(inventory->sites, Site, i);
        Instant first = INSTANT_DAWN;
        if (site->service.start == INSTANT_DAWN && !(site->is_listed && shown_by > earlier.start) &&
            !db_first_ticket(db, site->id, &first, error)) {
            return false;
        }
        if (first >= shown_by) {
            g_hash_table_add(gathering->newcomers, site);
        }
    }
    return true;
}

static void warn_of_newcomers(const GArray *events, Notices *warnings) {
    guint of_all = 0;
    guint of_new = 0;
    for (guint i = 0; i < events->len; i++) {
        const ChangeEvent *event = &g_array_index(events, ChangeEvent, i);
        of_all += event->is_after;
        of_new += event->is_after && event->may_be_new;
    }
    if (of_new > of_all / 5) {
        notices_add(warnings, SEVERITY_WARNING, "sites_may_be_new",
                    "Sites with no older tickets have %u%% of the others' failures after the "
                    "change. If they are new, the ratios are too low, so a gain must also hold "
                    "without them. Give the sites' dates of service in the site list.",
                    (guint)(100.0 * of_new / of_all));
    }
}

static char *find_obstacle(const Gathering *gathering) {
    if (gathering->comparison->sites[ARM_CHANGED].count == 0) {
        return g_strdup(NONE_IN_SERVICE);
    }
    if (gathering->comparison->sites[ARM_OTHERS].count == 0) {
        return g_strdup("no other site was in service for all three periods, so there is no "
                        "control to show what would have happened anyway");
    }
    const double *others = gathering->comparison->harms[HARM_FAILURES].totals[ARM_OTHERS];
    if (2 * fmin(others[PHASE_EARLIER], others[PHASE_AFTER]) < CHANGE_FEWEST_EVENTS) {
        return g_strdup("the other sites have too few failures, earlier or after, to serve as a "
                        "control. Check that the tickets cover both periods, or take longer ones");
    }
    if (gathering->arms[HARM_FAILURES][ARM_CHANGED].events->len < CHANGE_FEWEST_EVENTS) {
        return g_strdup_printf("the changed sites have fewer than %d failures to compare, earlier "
                               "and after together. Take longer periods or more sites",
                               CHANGE_FEWEST_EVENTS);
    }
    return NULL;
}

static bool gather_and_judge(Db *db, const Inventory *inventory, const FitSettings *settings,
                             Gathering *gathering, GError **error) {
    Comparison *comparison = gathering->comparison;
    for (Harm harm = 0; harm < HARM_COUNT; harm++) {
        for (Arm arm = 0; arm < ARM_COUNT; arm++) {
            gathering->arms[harm][arm].events = g_array_new(FALSE, FALSE, sizeof(ChangeEvent));
        }
    }
    g_autoptr(Notices) doubts = notices_new();
    const bool ok = fit_survey(db, inventory, settings, &gathering->visitor, doubts, error);
    notices_add_all(comparison->warnings, doubts, SEVERITY_SERIOUS);
    warn_of_newcomers(gathering->arms[HARM_FAILURES][ARM_OTHERS].events, comparison->warnings);
    comparison->obstacle = find_obstacle(gathering);
    const Seconds longest = MAX(span_length(comparison->periods[PHASE_EARLIER]),
                                span_length(comparison->periods[PHASE_AFTER]));
    for (Harm harm = 0; harm < HARM_COUNT; harm++) {
        if (comparison->obstacle == NULL) {
            comparison->harms[harm].change =
                change_estimate(gathering->arms[harm], (guint)((longest + DAY - 1) / DAY));
        }
        for (Arm arm = 0; arm < ARM_COUNT; arm++) {
            g_array_unref(gathering->arms[harm][arm].events);
        }
    }
    return ok;
}

bool compare_run(Db *db, const Inventory *inventory, GHashTable *changed, PhaseRules rules,
                 FitSettings settings, Comparison *comparison, GError **error) {
    *comparison = (Comparison){.warnings = notices_new()};
    for (Harm harm = 0; harm < HARM_COUNT; harm++) {
        comparison->harms[harm] = (HarmFigures){{{NAN, NAN, NAN}, {NAN, NAN, NAN}}, CHANGE_UNKNOWN};
    }
    if (inventory->lead_metric >= 0) {
        const Metric *lead = metrics_at(inventory->metrics, (guint)inventory->lead_metric);
        comparison->lead = (Metric){g_strdup(lead->name), lead->kind, g_strdup(lead->unit)};
    }
    comparison->obstacle = phases_choose(rules, inventory->tickets.row_starts, inventory->sources,
                                         &settings, comparison->periods);
    if (comparison->obstacle == NULL && warn_of_left_out(inventory, changed, comparison) == 0) {
        comparison->obstacle = g_strdup(NONE_IN_SERVICE);
    }
    settings.window = phases_hull(comparison->periods);
    settings.is_window_kept = false;
    g_autoptr(GHashTable) newcomers = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) compared = g_hash_table_new(g_int64_hash, g_int64_equal);
    Gathering gathering = {.visitor = {visit_site, conclude},
                           .compared = compared,
                           .changed = changed,
                           .newcomers = newcomers,
                           .zone = settings.zone,
                           .lead_metric = inventory->lead_metric,
                           .comparison = comparison};
    return comparison->obstacle != NULL ||
           (find_newcomers(db, inventory, &gathering, error) &&
            gather_and_judge(db, inventory, &settings, &gathering, error));
}
