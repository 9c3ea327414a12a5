#include "fit/sites/site_profiles.h"

#include "core/text.h"
#include "fit/traffic/demand.h"

#include <math.h>
#include <string.h>

static bool has_series(const SiteTraffic *traffic, guint metric) {
    bool has = false;
    for (guint i = 0; i < traffic->cells->len; i++) {
        has |= g_array_index(traffic->cells, CellSamples, i).metric == metric;
    }
    return has;
}

/* Undisturbed samples come before disturbed ones, and those in the rules' range before any.
 * Leaves the rules as they were for the samples that it took. */
static ProfileFit fit_best_samples(const SiteInput *input, const GArray *lines,
                                   const Metric *metric, ProfileRules *rules, Hourly *hourly,
                                   bool found[FINDING_COUNT]) {
    const Span ranges[] = {span_clip(rules->range, input->site->service), input->site->service};
    ProfileFit fit = {.hours_seen = 0};
    for (int attempt = 0; attempt < 4 && fit.hours_seen == 0; attempt++) {
        const bool is_any_time = attempt % 2 == 1;
        rules->range = ranges[is_any_time];
        rules->takes_slightly_disturbed = attempt >= 2;
        fit = demand_fit(lines, metric, *rules, hourly);
        found[FINDING_OTHER_TRAFFIC] |= fit.hours_seen > 0 && is_any_time;
        found[FINDING_DISTURBED_TRAFFIC] |= fit.hours_seen > 0 && rules->takes_slightly_disturbed;
    }
    return fit;
}

static bool needs_cell_shares(const GArray *tickets) {
    bool needs = false;
    for (guint i = 0; i < tickets->len; i++) {
        const Ticket *ticket = &g_array_index(tickets, Ticket, i);
        needs |= ticket->cell[0] != '\0' && isnan(ticket->depth);
    }
    return needs;
}

/* A cell that came or went has the share that it had while it was there. */
static GHashTable *find_cell_shares(const GArray *cells, guint index, const GArray *lines,
                                    ProfileRules rules) {
    g_autofree ProfileFit *fits = g_new(ProfileFit, lines->len);
    for (guint i = 0; i < lines->len; i++) {
        g_auto(Hourly) unused = hourly_new(0, 0);
        fits[i] = profile_fit(&g_array_index(lines, Timeline, i), rules, &unused);
    }
    const ProfileFit sum = profile_join_cells(fits, lines->len, false);
    const double whole = week_profile_mean(&sum.profile);
    GHashTable *shares = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    for (guint i = 0, line = 0; whole > 0 && i < cells->len; i++) {
        const CellSamples *cell = &g_array_index(cells, CellSamples, i);
        if (cell->metric == index && fits[line].hours_seen > 0 && cell->cell[0] != '\0') {
            const double share = fmin(1, week_profile_mean(&fits[line].profile) / whole);
            g_hash_table_insert(shares, text_key(cell->cell), g_memdup2(&share, sizeof share));
        }
        line += cell->metric == index;
    }
    return shares;
}

static void fall_back_on_list(const Site *site, const Metric *metric, ProfileFit *fit) {
    if (fit->hours_seen == 0 && strcmp(metric->name, "users") == 0 &&
        metric->kind == METRIC_LEVEL && !isnan(site->users)) {
        for (; fit->hours_seen < HOURS_PER_WEEK; fit->hours_seen++) {
            fit->profile.hours[fit->hours_seen] = site->users;
        }
    }
}

static void note_gaps(const ProfileFit *fit, bool found[FINDING_COUNT]) {
    const bool has_samples = fit->reach.start < fit->reach.end;
    found[has_samples ? FINDING_UNUSABLE_TRAFFIC : FINDING_NO_TRAFFIC] |= fit->hours_seen == 0;
    found[FINDING_THIN_PROFILE] |= fit->hours_seen > 0 && fit->hours_seen < HOURS_PER_WEEK / 2;
}

SiteProfiles site_profiles_fit(const SiteInput *input, GArray *lead_lines, const SpanSet *disturbed,
                               const Metrics *metrics, int lead_metric, const Periods *periods,
                               const Zone *zone) {
    SiteProfiles profiles = {.count = metrics->len,
                             .fits = g_new(ProfileFit, metrics->len),
                             .hourly = g_new(Hourly, metrics->len)};
    const Span hours = periods->traffic_hours;
    for (guint i = 0; i < metrics->len; i++) {
        const Metric *metric = metrics_at(metrics, i);
        profiles.hourly[i] = hourly_new(hours.start, (size_t)span_length(hours));
        ProfileRules rules = {zone, periods->profile_range, disturbed, false};
        g_autoptr(GArray) lines = (int)i == lead_metric
                                      ? g_array_ref(lead_lines)
                                      : demand_timelines(input->traffic.cells, i, metric, zone);
        profiles.fits[i] =
            fit_best_samples(input, lines, metric, &rules, &profiles.hourly[i], profiles.found);
        if ((int)i == lead_metric && needs_cell_shares(input->tickets.rows)) {
            profiles.cell_shares = find_cell_shares(input->traffic.cells, i, lines, rules);
        }
        fall_back_on_list(input->site, metric, &profiles.fits[i]);
        note_gaps(&profiles.fits[i], profiles.found);
        profiles.wants_more_samples |=
            profiles.fits[i].hours_seen == 0 && has_series(&input->traffic, i);
    }
    profiles.wants_more_samples |=
        profiles.found[FINDING_OTHER_TRAFFIC] || profiles.found[FINDING_DISTURBED_TRAFFIC];
    profiles.found[FINDING_CELLS_AND_TOTAL] = input->traffic.has_cells_and_total;
    return profiles;
}

void site_profiles_clear(SiteProfiles *profiles) {
    for (guint i = 0; i < profiles->count; i++) {
        hourly_clear(&profiles->hourly[i]);
    }
    g_clear_pointer(&profiles->cell_shares, g_hash_table_unref);
    g_free(profiles->fits);
    g_free(profiles->hourly);
    *profiles = (SiteProfiles){.count = 0};
}
