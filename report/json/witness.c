#include "report/json/witness.h"

#include "report/json/insights.h"
#include "report/json/score.h"

void json_put_measured_depth(json_t **object, const Result *result, ScopeKind kind,
                             const char *name) {
    const MeasuredDepth *measured = witness_depth(result->witness, kind, name);
    if (kind != SCOPE_GROUP) {
        json_put_prediction(object, "measured_depth", "measured_depth_ci",
                            measured != NULL ? measured->depth : PREDICTION_UNKNOWN);
    }
}

static json_t *json_of_causes(const Witness *witness) {
    json_t *array = json_array();
    for (guint i = 0; i < witness->depths->len; i++) {
        const MeasuredDepth *measured = &g_array_index(witness->depths, MeasuredDepth, i);
        if (measured->kind == SCOPE_CAUSE) {
            json_t *object = json_pack("{s:o,s:I,s:o}", "name", json_of_text(measured->name),
                                       "tickets", (json_int_t)measured->tickets, "counted_depth",
                                       json_of_number(measured->counted));
            json_put_prediction(&object, "measured_depth", "measured_depth_ci", measured->depth);
            json_push(&array, object);
        }
    }
    return array;
}

static json_t *json_of_stretch(const Result *result, const char *site, Span span, double hours) {
    return json_pack("{s:o,s:o,s:o,s:o}", "site", json_of_text(site), "start",
                     json_of_time(result, span.start), "end", json_of_time(result, span.end),
                     "hours", json_of_number(hours));
}

static json_t *json_of_unticketed(const Result *result) {
    const Witness *witness = result->witness;
    const size_t metrics = result->metrics->len;
    json_t *array = json_array();
    for (guint i = 0; i < MIN(witness->unticketed->len, MOST_WITNESSED); i++) {
        const Unticketed *outage = &g_array_index(witness->unticketed, Unticketed, i);
        json_t *lost = json_object();
        for (guint k = 0; k < metrics; k++) {
            json_put(&lost, metrics_at(result->metrics, k)->name,
                     json_of_number(witness->unticketed_lost[i * metrics + k]));
        }
        json_t *object = json_of_stretch(result, outage->site_name, outage->span, outage->hours);
        json_put(&object, "lost", lost);
        json_push(&array, object);
    }
    return array;
}

static json_t *json_of_contradicted(const Result *result) {
    const GArray *all = result->witness->contradicted;
    json_t *array = json_array();
    for (guint i = 0; i < MIN(all->len, MOST_WITNESSED); i++) {
        const Contradiction *one = &g_array_index(all, Contradiction, i);
        json_t *object = json_of_stretch(result, one->site_name, one->span, one->hours);
        json_put(&object, "ticket_ids",
                 one->ticket_id[0] != '\0' ? json_pack("[o]", json_of_text(one->ticket_id))
                                           : json_array());
        json_put(&object, "was_open", json_boolean(one->was_open));
        json_put(&object, "traffic_back", json_of_time(result, one->traffic_back));
        json_push(&array, object);
    }
    return array;
}

json_t *json_of_witness(const Result *result) {
    const Witness *witness = result->witness;
    if (witness == NULL) {
        return json_null();
    }
    const WitnessSummary *summary = &witness->summary;
    json_t *object = json_pack("{s:o,s:I}", "checked_share", json_of_number(summary->checked_share),
                               "checked_sites", (json_int_t)summary->telling_sites);
    json_put_measured_depth(&object, result, SCOPE_NETWORK, "");
    json_put(&object, "clock_offset_hours", json_of_number(to_hours(summary->clock_offset)));
    json_put(&object, "unticketed_hours",
             json_of_number(summary->telling_sites > 0 ? witness->unticketed_hours : NAN));
    json_put(&object, "unticketed_counted", json_boolean(summary->counts_unticketed));
    json_put(&object, "cut_off_hours", json_of_number(summary->cut_off_hours));
    json_put(&object, "collector_gap_hours", json_of_number(summary->collector_gap_hours));
    json_put(&object, "causes", json_of_causes(witness));
    json_put(&object, "unticketed", json_of_unticketed(result));
    json_put(&object, "contradicted", json_of_contradicted(result));
    return object;
}
