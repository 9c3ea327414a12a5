#include "db/maintenance.h"
#include "db/outages.h"
#include "db/tickets.h"
#include "fit/job.h"
#include "fit/reliability.h"

#include <math.h>
#include <string.h>

/* A profile from a shorter time would rest on one or two samples an hour. */
#define SHORTEST_PROFILE (4 * WEEK)

static void find(Job *job, Finding finding, const Site *site) {
    tally_add(&job->findings.tallies[finding], site->name);
}

static bool fit_profile(Job *job, const Site *site, const History *history, const Metric *metric,
                        ProfileFit *fit, bool found[FINDING_COUNT], GError **error) {
    const Span window = job->summary.window;
    const Span recent = {MIN(window.start, window.end - SHORTEST_PROFILE), window.end};
    ProfileRules rules = {job->settings->zone, span_clip(recent, site->service),
                          history->disturbed};
    if (!demand_fit(job->demand, metric, rules, fit, error)) {
        return false;
    }
    if (fit->hours_seen == 0) {
        rules.range = site->service;
        if (!demand_fit(job->demand, metric, rules, fit, error)) {
            return false;
        }
        found[FINDING_OTHER_TRAFFIC] |= fit->hours_seen > 0;
    }
    if (fit->hours_seen == 0 && strcmp(metric->name, "users") == 0 &&
        metric->kind == METRIC_LEVEL && !isnan(site->users)) {
        for (fit->hours_seen = 0; fit->hours_seen < HOURS_PER_WEEK; fit->hours_seen++) {
            fit->profile.hours[fit->hours_seen] = site->users;
        }
    }
    found[FINDING_NO_TRAFFIC] |= fit->hours_seen == 0;
    found[FINDING_THIN_PROFILE] |= fit->hours_seen > 0 && fit->hours_seen < HOURS_PER_WEEK / 2;
    return true;
}

static bool fit_profiles(Job *job, const Site *site, const History *history, GError **error) {
    bool found[FINDING_COUNT] = {[FINDING_CELLS_AND_TOTAL] =
                                     demand_has_cells_and_total(job->demand)};
    for (guint i = 0; i < job->metrics->len; i++) {
        const Metric *metric = metrics_at(job->metrics, i);
        ProfileFit fit;
        if (!fit_profile(job, site, history, metric, &fit, found, error) ||
            (fit.hours_seen > 0 &&
             !db_profile_write(job->db, site->id, metric->name, &fit.profile, error))) {
            return false;
        }
    }
    for (Finding finding = 0; finding < FINDING_COUNT; finding++) {
        if (found[finding]) {
            find(job, finding, site);
        }
    }
    return true;
}

static bool store_history(Job *job, const Site *site, const History *history, GError **error) {
    for (guint i = 0; i < history->outages->len; i++) {
        if (!db_outage_write(job->db, &g_array_index(history->outages, Outage, i),
                             (const Ticket *)history->faults->data,
                             (const Span *)history->pieces->data, error)) {
            return false;
        }
    }
    const Totals totals = history_totals(history);
    job->network = totals_add(job->network, totals);
    job->scored_sites++;
    Reliability reliability;
    return reliability_estimate(totals, job->imports.has_kind[KIND_TICKETS], &reliability, error) &&
           db_reliability_write(job->db, site->id, &reliability, error);
}

bool job_fit_site(Job *job, const Site *site, GError **error) {
    const bool has_list = job->imports.has_kind[KIND_SITES];
    const bool is_only_in_traffic = !site->is_listed && !site->has_tickets;
    if (is_only_in_traffic && has_list) {
        find(job, FINDING_ONLY_IN_TRAFFIC, site);
        return true;
    }
    if (!site->is_listed && has_list) {
        find(job, FINDING_UNLISTED, site);
    }
    HistoryRules rules = {job->summary.window, site->service, job->settings->merge_gap};
    g_auto(TicketList) tickets = ticket_list_new();
    g_autoptr(SpanSet) maintenance = g_array_copy(job->common_maintenance);
    if (!demand_select_site(job->demand, site->id, error) ||
        (is_only_in_traffic && !demand_reach(job->demand, &rules.service, error)) ||
        !db_tickets_read(job->db, site->id, &tickets, error) ||
        !db_maintenance_read(job->db, site->id, maintenance, error)) {
        return false;
    }
    g_auto(History) history =
        history_build((const Ticket *)tickets.rows->data, tickets.rows->len, maintenance, rules);
    findings_inspect_tickets(&job->findings, site->name, tickets.rows, &history, rules.window);
    return span_length(history.observed) == 0 ||
           (store_history(job, site, &history, error) && fit_profiles(job, site, &history, error));
}
