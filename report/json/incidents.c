#include "report/json/incidents.h"

#include "report/json/insights.h"
#include "report/wording/story.h"

enum { MOST_LISTED = 100 };

static void put_span(json_t **object, const Result *result, Span span) {
    json_put(object, "start", json_of_time(result, span.start));
    json_put(object, "end", json_of_time(result, span.end));
}

json_t *json_of_incidents(const Result *result, const IncidentList *list) {
    json_t *incidents = json_array();
    for (guint i = 0; i < MIN(list->costliest->len, MOST_LISTED); i++) {
        const Incident *incident = incident_at(list, i);
        json_t *sites = json_array();
        for (guint k = 0; k < incident->sites->len; k++) {
            json_push(&sites, json_of_text(g_ptr_array_index(incident->sites, k)));
        }
        json_t *object = json_object();
        put_span(&object, result, incident->span);
        json_put(&object, "site_count", json_integer(incident->sites->len));
        json_put(&object, "root", json_of_text(incident->root));
        json_put(&object, "cause", json_of_text(incident->cause));
        json_put(&object, "downtime_hours", json_of_number(incident->downtime_hours));
        json_put(&object, "lost", json_by_metric(result, incident->lost));
        json_put(&object, "cut_off",
                 story_knows(result, TOLL_CUT_OFF) ? json_of_toll(result, incident->cut_off)
                                                   : json_null());
        json_put(&object, "ticket_ids", json_of_text(incident->ticket_ids));
        json_put(&object, "sites", sites);
        json_push(&incidents, object);
    }
    return incidents;
}

static json_t *json_of_down(const Result *result, const GArray *all) {
    json_t *sites = json_array();
    for (guint i = 0; i < MIN(all->len, MOST_LISTED); i++) {
        const DownSite *down = &g_array_index(all, DownSite, i);
        json_t *object = json_pack("{s:o}", "site", json_of_text(down->site->fit->name));
        put_span(&object, result, down->outage->span);
        json_put(&object, "cause", json_of_text(down->outage->cause));
        json_put(&object, "ticket_ids", json_of_text(down->outage->ticket_ids));
        json_put(&object, "partial", json_boolean(down->is_partial));
        json_push(&sites, object);
    }
    return sites;
}

static json_t *json_of_at_risk(const GPtrArray *all) {
    json_t *sites = json_array();
    for (guint i = 0; i < MIN(all->len, MOST_LISTED); i++) {
        const Score *site = g_ptr_array_index(all, i);
        json_push(&sites, json_pack("{s:o,s:o,s:o}", "site", json_of_text(site->fit->name),
                                    "budget_hours", json_of_number(score_budget_hours(site)),
                                    "spent_share", json_of_number(score_budget_spent(site))));
    }
    return sites;
}

json_t *json_of_last_day(const Result *result) {
    const LastDay *day = &result->last_day;
    if (!result_is_scored(result)) {
        return json_null();
    }
    json_t *object = json_object();
    json_put(&object, "from", json_of_time(result, day->span.start));
    json_put(&object, "to", json_of_time(result, day->span.end));
    json_put(&object, "failures", json_integer(day->failures));
    json_put(&object, "failed_sites", json_integer(day->failed_sites));
    json_put(&object, "downtime_hours", json_of_number(day->downtime_hours));
    json_put(&object, "incidents", json_of_incidents(result, &day->incidents));
    json_put(&object, "down_count", json_integer(day->down->len));
    json_put(&object, "down", json_of_down(result, day->down));
    json_put(&object, "cut_off_count",
             story_knows(result, TOLL_CUT_OFF) ? json_integer(day->cut_off) : json_null());
    json_put(&object, "at_risk_count", json_integer(day->at_risk->len));
    json_put(&object, "at_risk", json_of_at_risk(day->at_risk));
    return object;
}
