#include "report/json/service.h"

#include "report/wording/wording.h"

static json_t *json_of_weak_points(const GArray *points) {
    json_t *array = json_array();
    for (guint i = 0; i < points->len; i++) {
        const WeakPoint *point = &g_array_index(points, WeakPoint, i);
        json_t *object = point->far_end != NULL
                             ? json_pack("{s:o,s:o}", "from", json_of_text(point->name), "to",
                                         json_of_text(point->far_end))
                             : json_pack("{s:o}", "site", json_of_text(point->name));
        json_put(&object, "dependent_sites", json_integer(point->dependents));
        json_put(&object, "blame_share", json_of_number(point->blame));
        json_push(&array, object);
    }
    return array;
}

json_t *json_of_topology(const Result *result) {
    const NetworkService *service = result->service;
    if (service == NULL) {
        return json_null();
    }
    json_t *losses = json_object();
    for (guint i = 0; i < result->metrics->len; i++) {
        json_put(&losses, metrics_at(result->metrics, i)->name, json_of_number(service->losses[i]));
    }
    json_t *object = json_pack("{s:s}", "assumptions", SERVICE_ASSUMPTIONS);
    json_put(&object, "link_count", json_integer(service->link_count));
    json_put(&object, "gateway_count", json_integer(service->gateway_count));
    json_put(&object, "sites_without_path", json_integer(service->sites_alone));
    json_put(&object, "exact", json_boolean(service->is_exact));
    json_put(&object, "availability", json_of_number(service->availability));
    json_put(&object, "loss", losses);
    json_put(&object, "symptoms", json_integer(service->symptoms));
    json_put(&object, "symptom_hours", json_of_number(service->symptom_hours));
    json_put(&object, "blame",
             json_pack("{s:o,s:o,s:o}", "sites", json_of_number(service->sites_blame), "links",
                       json_of_number(service->links_blame), "unassigned",
                       json_of_number(service->unassigned_blame)));
    json_put(&object, "single_points_of_failure", json_of_weak_points(service->weak_sites));
    json_put(&object, "single_links", json_of_weak_points(service->weak_links));
    return object;
}

json_t *json_of_site_service(const Result *result, const Score *site) {
    const SiteService *service = &site->service;
    if (result->service == NULL) {
        return json_null();
    }
    json_t *losses = json_object();
    for (guint i = 0; i < result->metrics->len; i++) {
        json_put(&losses, metrics_at(result->metrics, i)->name,
                 json_of_number(score_service_loss(site, i)));
    }
    json_t *object = json_pack("{s:s}", "route", ROUTE_NAMES[service->route]);
    json_put(&object, "availability", json_of_number(service->availability));
    json_put(&object, "unavailability", json_of_number(service->unavailability));
    json_put(&object, "exact", json_boolean(isnan(service->estimate.low)));
    json_put(&object, "availability_ci",
             json_of_interval(service->estimate.low, service->estimate.high));
    json_put(&object, "loss", losses);
    json_put(&object, "blame_share", json_of_number(service->blame));
    json_put(&object, "depends_on", json_of_text(service->depends_on));
    json_put(&object, "dependent_sites", json_integer(service->dependents));
    json_put(&object, "symptoms", json_integer(site->own.symptoms));
    json_put(&object, "own_failures", json_integer(site->own.failures));
    json_put(&object, "own_downtime_hours", json_of_number(site->own.downtime_hours));
    json_put(&object, "own_mtbf_hours", json_of_number(own_mtbf(&site->own)));
    json_put(&object, "own_mttr_hours", json_of_number(own_mttr(&site->own)));
    return object;
}
