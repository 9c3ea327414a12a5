#include "fit/input/inventory.h"

#include "db/details.h"
#include "db/maintenance.h"
#include "db/provenance.h"
#include "db/series.h"
#include "fit/input/site_traffic.h"

#include <math.h>

static void add_listed_users(const GArray *sites, Metrics *metrics) {
    for (guint i = 0; i < sites->len; i++) {
        if (!isnan(g_array_index(sites, Site, i).users) && metrics_find(metrics, "users") < 0) {
            metrics_add(metrics, "users", METRIC_LEVEL, "users");
        }
    }
}

static bool read_common_maintenance(Db *db, Instant now, Inventory *inventory, GError **error) {
    inventory->window_series = db_window_series_read(db, now, error);
    if (inventory->window_series == NULL) {
        return false;
    }
    SpanSet *windows = span_set_new();
    const bool ok = db_maintenance_read(db, ALL_SITES, INSTANT_DAWN, windows, error);
    window_series_add_windows(inventory->window_series, ALL_SITES, INSTANT_DAWN, windows);
    inventory->common_maintenance = span_index_new(windows);
    return ok;
}

static bool read_traffic_reach(Db *db, const GArray *sites, Span *reach, GError **error) {
    *reach = SPAN_NONE;
    for (guint i = 0; i < sites->len; i++) {
        const Site *site = &g_array_index(sites, Site, i);
        if (site->has_traffic && !site_traffic_reach(db, site->id, false, reach, error)) {
            return false;
        }
    }
    return true;
}

bool inventory_read(Db *db, Instant since, Instant now, Inventory *inventory, GError **error) {
    *inventory = (Inventory){.sites = g_array_new(FALSE, FALSE, sizeof(Site)),
                             .groups = g_array_new(FALSE, FALSE, sizeof(SiteGroup)),
                             .sources = g_array_new(FALSE, FALSE, sizeof(SourceRecord)),
                             .metrics = metrics_new(),
                             .detail_columns = g_ptr_array_new(),
                             .texts = g_string_chunk_new(4096)};
    if (!db_imports_summarise(db, &inventory->imports, error) ||
        !db_sites_read(db, inventory->sites, inventory->texts, error) ||
        !db_site_groups_read(db, inventory->groups, inventory->texts, error) ||
        !db_sources_read(db, inventory->sources, inventory->texts, error) ||
        !db_metrics_read(db, METRICS_OF_TRAFFIC, inventory->metrics, error) ||
        !read_common_maintenance(db, now, inventory, error) ||
        !db_detail_columns_read(db, inventory->detail_columns, inventory->texts, error) ||
        !db_ticket_times(db, since, &inventory->tickets, error) ||
        !read_traffic_reach(db, inventory->sites, &inventory->traffic_reach, error)) {
        return false;
    }
    inventory->traffic_metrics = inventory->metrics->len;
    const int lead = metrics_find_lead(inventory->metrics, NULL);
    add_listed_users(inventory->sites, inventory->metrics);
    /* The list's users lead only where there is no traffic. */
    inventory->lead_metric = lead < 0 && inventory->metrics->len > 0 ? 0 : lead;
    return true;
}

void inventory_clear(Inventory *inventory) {
    g_clear_pointer(&inventory->sites, g_array_unref);
    g_clear_pointer(&inventory->groups, g_array_unref);
    g_clear_pointer(&inventory->sources, g_array_unref);
    g_clear_pointer(&inventory->metrics, g_array_unref);
    g_clear_pointer(&inventory->detail_columns, g_ptr_array_unref);
    g_clear_pointer(&inventory->window_series, window_series_free);
    span_index_clear(&inventory->common_maintenance);
    ticket_times_clear(&inventory->tickets);
    g_clear_pointer(&inventory->texts, g_string_chunk_free);
}
