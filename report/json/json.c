#include "report/answer/render.h"
#include "report/json/contract.h"
#include "report/json/foresight.h"
#include "report/json/incidents.h"
#include "report/json/insights.h"
#include "report/json/score.h"
#include "report/json/service.h"
#include "report/json/witness.h"
#include "report/renderers.h"

enum { JSON_SCHEMA = 1 };

static json_t *json_of_checks(const Result *result) {
    const NetworkChecks *checks = &result->checks;
    json_t *homogeneity = json_of_test(&checks->homogeneity);
    json_put(&homogeneity, "rate_cv", json_of_number(checks->rate_cv));
    json_t *load = json_of_test(&checks->load.test);
    json_put(&load, "base_rate", json_of_number(checks->load.base_rate));
    json_put(&load, "slope", json_of_number(checks->load.slope));
    json_put(&load, "share", json_of_number(checks->load.share));
    return json_pack("{s:{s:o,s:o},s:o}", "tests", "homogeneity", homogeneity, "load", load,
                     "forecast", json_of_backtests(result));
}

static json_t *json_of_network(const Result *result) {
    const double failures = (double)result->network.fit->reliability.failures;
    const Metric *lead = result_lead(result);
    json_t *network = json_pack("{s:I}", "site_count", (json_int_t)result->sites->len);
    json_put(&network, "failures_per_hour", json_of_number(failures / result_window_hours(result)));
    json_put(&network, "sites_below_target", json_integer(result_sites_missing_target(result)));
    json_put(&network, "burstiness", json_of_number(result->checks.burstiness));
    json_put(&network, "lead_metric", json_of_text(lead != NULL ? lead->name : NULL));
    json_merge(&network, json_of_score(result, &result->network));
    json_put(&network, "repeats", json_of_repeats(result, result->network.fit));
    json_merge(&network, json_of_checks(result));
    json_put(&network, "indices", json_of_indices(result));
    return network;
}

static json_t *json_of_site(const Result *result, const Score *score) {
    json_t *groups = json_object();
    for (guint i = 0; i < result->group_names->len; i++) {
        json_put(&groups, g_ptr_array_index(result->group_names, i),
                 json_of_text(score->groups[i]));
    }
    json_t *site = json_pack("{s:o,s:o}", "site", json_of_text(score->fit->name), "groups", groups);
    json_merge(&site, json_of_score(result, score));
    json_put(&site, "repeats", json_of_repeats(result, score->fit));
    json_put(&site, "freak_outage", json_of_freak(result, score->fit->freak));
    json_put(&site, "service", json_of_site_service(result, score));
    return site;
}

static json_t *json_of_breakdowns(const Result *result) {
    json_t *breakdowns = json_pack("{s:[],s:[]}", "cause", "severity");
    json_t *groups = json_object();
    json_t *tickets = json_array();
    for (guint first = 0, end = 0; first < result->breakdowns->len; first = end) {
        json_t *parts = json_array();
        end = result_breakdown_end(result, first);
        for (guint i = first; i < end; i++) {
            const Score *score = result_breakdown(result, i);
            json_t *part = json_pack("{s:o,s:I}", "name", json_of_text(score->fit->name),
                                     "site_count", (json_int_t)score->fit->site_count);
            json_merge(&part, json_of_score(result, score));
            if (score->fit->kind == SCOPE_GROUP) {
                json_put(&part, "repeats", json_of_repeats(result, score->fit));
            }
            json_put_measured_depth(&part, result, score->fit->kind, score->fit->name);
            json_push(&parts, part);
        }
        const Figures *fit = result_breakdown(result, first)->fit;
        if (fit->kind == SCOPE_GROUP) {
            json_put(&groups, fit->column, parts);
        } else if (fit->kind == SCOPE_DETAIL) {
            json_push(&tickets,
                      json_pack("{s:o,s:o}", "name", json_of_text(fit->column), "parts", parts));
        } else {
            json_put(&breakdowns, SCOPE_NAMES[fit->kind], parts);
        }
    }
    json_put(&breakdowns, "groups", groups);
    json_put(&breakdowns, "tickets", tickets);
    return breakdowns;
}

static json_t *json_of_data(const Result *result) {
    json_t *warnings = json_array();
    for (guint i = 0; i < result->warnings->len; i++) {
        const Notice *warning = notices_at(result->warnings, i);
        json_push(&warnings,
                  json_pack("{s:s,s:s,s:s}", "code", warning->code, "severity",
                            severity_name(warning->severity), "message", warning->message));
    }
    return json_pack("{s:I,s:I,s:o}", "tickets", (json_int_t)result->summary.tickets,
                     "rejected_rows", (json_int_t)result->summary.rejected_rows, "warnings",
                     warnings);
}

static json_t *json_of_scenarios(const Result *result, bool are_comparisons) {
    json_t *array = json_array();
    for (guint i = 0; i < result->scenarios->len; i++) {
        const Scenario *scenario = &g_array_index(result->scenarios, Scenario, i);
        if (scenario_is_comparison(scenario) != are_comparisons) {
            continue;
        }
        json_t *object = json_pack("{s:o,s:s,s:o}", "name", json_of_text(scenario->name), "model",
                                   scenario->model, "error", json_of_text(scenario->failure));
        if (scenario->answer != NULL) {
            json_merge(&object, answer_json(scenario->answer));
        }
        json_push(&array, object);
    }
    return array;
}

static json_t *json_of_head(const Result *result) {
    const Span window = result->summary.window;
    json_t *head = json_pack("{s:i}", "schema", JSON_SCHEMA);
    json_put(&head, "title", json_of_text(result->settings->title));
    json_put(&head, "currency", json_of_text(result->settings->currency));
    json_put(&head, "window",
             json_pack("{s:o,s:o,s:s}", "from", json_of_time(result, window.start), "to",
                       json_of_time(result, window.end), "timezone", result->summary.timezone));
    json_put(&head, "data", json_of_data(result));
    json_put(&head, "network", json_of_network(result));
    json_merge(&head, json_of_insights(result));
    json_put(&head, "incidents", json_of_incidents(result, &result->incidents));
    json_put(&head, "last_day", json_of_last_day(result));
    json_put(&head, "witness", json_of_witness(result));
    json_put(&head, "topology", json_of_topology(result));
    json_put(&head, "models", json_of_scenarios(result, false));
    json_put(&head, "comparisons", json_of_scenarios(result, true));
    json_put(&head, "breakdowns", json_of_breakdowns(result));
    return head;
}

/* The sites follow one by one, a line each: as one tree, a national network's would not fit. */
bool render_json(const Result *result, Output *output, GError **error) {
    g_autofree char *head = json_to_text(json_of_head(result), JSON_INDENT(2) | JSON_EMBED, error);
    if (head == NULL) {
        return false;
    }
    output_text(output, "{");
    output_text(output, g_strchomp(head));
    output_text(output, ",\n  \"sites\": [");
    for (guint i = 0; i < result->sites->len; i++) {
        g_autofree char *site =
            json_to_text(json_of_site(result, result_site(result, i)), JSON_COMPACT, error);
        if (site == NULL) {
            return false;
        }
        output_text(output, i > 0 ? ",\n    " : "\n    ");
        output_text(output, site);
    }
    output_text(output, "\n  ]\n}\n");
    return true;
}
