#include "report/json_value.h"
#include "report/render.h"

enum { JSON_SCHEMA = 1 };

static json_t *json_of_metrics(const Result *result, const Score *score) {
    json_t *metrics = json_object();
    for (guint i = 0; i < result->metrics->len; i++) {
        const Metric *metric = metrics_at(result->metrics, i);
        const MetricScore *figures = &score->metrics[i];
        json_t *object = json_object();
        json_put(&object, "kind", json_string(metric_kind_name(metric->kind)));
        json_put(&object, "unit", json_of_text(metric->unit));
        json_put(&object, "mean", json_of_number(figures->mean));
        json_put(&object, "loss", json_of_number(figures->loss));
        json_put(&object, "loss_fraction", json_of_number(figures->loss_fraction));
        json_put(&object, "lost", json_of_number(figures->lost));
        json_put(&metrics, metric->name, object);
    }
    return metrics;
}

static json_t *json_of_score(const Result *result, const Score *score) {
    const Reliability *fit = &score->reliability;
    json_t *object = json_object();
    json_put(&object, "exposure_hours", json_of_number(fit->exposure_hours));
    json_put(&object, "planned_hours", json_of_number(fit->planned_hours));
    json_put(&object, "downtime_hours", json_of_number(fit->downtime_hours));
    json_put(&object, "failures", json_integer(fit->failures));
    json_put(&object, "repairs", json_integer(fit->repairs));
    json_put(&object, "availability", json_of_number(fit->availability));
    json_put(&object, "mtbf_hours", json_of_number(fit->mtbf_hours));
    json_put(&object, "mtbf_ci", json_of_interval(fit->mtbf_low, fit->mtbf_high));
    json_put(&object, "mttr_hours", json_of_number(fit->mttr_hours));
    json_put(&object, "metrics", json_of_metrics(result, score));
    return object;
}

static json_t *json_of_network(const Result *result) {
    json_t *network = json_pack("{s:I}", "site_count", (json_int_t)result->sites->len);
    json_put(
        &network, "failures_per_hour",
        json_of_number((double)result->network.reliability.failures / result_window_hours(result)));
    json_merge(&network, json_of_score(result, &result->network));
    return network;
}

static json_t *json_of_sites(const Result *result) {
    json_t *sites = json_array();
    for (guint i = 0; i < result->sites->len; i++) {
        const Score *score = result_site(result, i);
        json_t *groups = json_object();
        for (guint k = 0; k < result->group_names->len; k++) {
            json_put(&groups, g_ptr_array_index(result->group_names, k),
                     json_of_text(score->groups[k]));
        }
        json_t *site = json_pack("{s:o,s:o}", "site", json_of_text(score->name), "groups", groups);
        json_merge(&site, json_of_score(result, score));
        json_push(&sites, site);
    }
    return sites;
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

bool render_json(const Result *result, Output *output, GError **error) {
    const Span window = result->summary.window;
    json_t *report = json_pack("{s:i}", "schema", JSON_SCHEMA);
    json_put(&report, "window",
             json_pack("{s:s,s:s,s:s}", "from",
                       zone_format(result->zone, window.start, TIME_ISO).text, "to",
                       zone_format(result->zone, window.end, TIME_ISO).text, "timezone",
                       result->summary.timezone));
    json_put(&report, "data", json_of_data(result));
    json_put(&report, "network", json_of_network(result));
    json_put(&report, "sites", json_of_sites(result));
    return json_write(report, output, error);
}
