#include "db/series.h"

#include "db/alias_sql.h"
#include "db/query.h"

#include <string.h>

static bool reconcile(Db *db, Metric *metric, const char *declared_by, GError **error) {
    Query query =
        query_begin(db, "SELECT kind, unit, declared_by IS NOT NULL, declared_by FROM metrics"
                        " WHERE name = ? AND (declared_by IS NOT NULL OR unit <> '')");
    g_auto(Metric) stored = {0};
    g_autofree char *owner = NULL;
    bind_text(&query, metric->name);
    if (query_next(&query)) {
        stored.kind = column_kind(&query);
        stored.unit = g_strdup(column_text(&query));
        owner = column_flag(&query) ? g_strdup(column_text(&query)) : NULL;
    }
    if (!query_finish(&query, error)) {
        return false;
    }
    if (stored.unit == NULL) {
        return true;
    }
    if (declared_by == NULL) {
        metric->kind = stored.kind;
        g_free(metric->unit);
        metric->unit = g_steal_pointer(&stored.unit);
    } else if (owner != NULL && strcmp(owner, declared_by) != 0 &&
               (stored.kind != metric->kind || strcmp(stored.unit, metric->unit) != 0)) {
        return error_set(error, ERROR_INPUT,
                         "another source declared the metric %s as %s:%s, and one metric can't "
                         "have two meanings; change --metric, or rename the column",
                         metric->name, metric_kind_name(stored.kind), stored.unit);
    }
    return true;
}

bool db_metric_intern(Db *db, Metric *metric, const char *declared_by, MetricId *id,
                      GError **error) {
    if (!reconcile(db, metric, declared_by, error)) {
        return false;
    }
    Query query = query_begin(
        db, "INSERT INTO metrics (name, kind, unit, declared_by) VALUES (?1, ?2, ?3, ?4)"
            " ON CONFLICT (name) DO UPDATE"
            "  SET kind = ?2, unit = ?3, declared_by = ifnull(declared_by, ?4) RETURNING id");
    bind_text(&query, metric->name);
    bind_text(&query, metric_kind_name(metric->kind));
    bind_text(&query, metric->unit);
    bind_text(&query, declared_by);
    return query_int(&query, id, error);
}

bool db_metrics_read(Db *db, Metrics *metrics, GError **error) {
    Query query = query_begin(
        db, "SELECT name, kind, unit FROM metrics WHERE EXISTS (SELECT 1 FROM series"
            " JOIN traffic_blocks ON series_id = series.id WHERE metric_id = metrics.id)"
            " ORDER BY id");
    return query_metrics(&query, metrics, error);
}

bool db_series_intern(Db *db, SiteId site, const char *cell, MetricId metric, SeriesId *series,
                      GError **error) {
    const char *const statements[] = {
        "SELECT id FROM series WHERE site_id = ? AND metric_id = ? AND cell = ?",
        "INSERT INTO series (site_id, metric_id, cell) VALUES (?, ?, ?) RETURNING id"};
    *series = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(statements) && *series == 0; i++) {
        Query query = query_begin(db, statements[i]);
        bind_int(&query, site);
        bind_int(&query, metric);
        bind_text(&query, cell);
        if (!query_int(&query, series, error)) {
            return false;
        }
    }
    return true;
}

bool db_series_read(Db *db, SiteId site, GArray *series, GStringChunk *texts, GError **error) {
    Query query = query_begin(
        db, "SELECT min(id), name, min(cell), min(first), max(last) FROM ("
            " SELECT series.id, name, cell, metric_id,"
            " (SELECT first_time FROM traffic_blocks WHERE series_id = series.id"
            "  ORDER BY week_start LIMIT 1) AS first,"
            " (SELECT last_time FROM traffic_blocks WHERE series_id = series.id"
            "  ORDER BY week_start DESC LIMIT 1) AS last"
            " FROM series JOIN metrics ON metrics.id = metric_id"
            " WHERE site_id IN " NAMES_OF(
                "?1") ")"
                      " WHERE first IS NOT NULL GROUP BY cell, metric_id ORDER BY cell, metric_id");
    bind_int(&query, site);
    g_array_set_size(series, 0);
    while (query_next(&query)) {
        Series one = {.id = column_int(&query)};
        one.metric = g_string_chunk_insert_const(texts, column_text(&query));
        one.cell = g_string_chunk_insert(texts, column_text(&query));
        one.first = column_int(&query);
        one.last = column_int(&query);
        g_array_append_val(series, one);
    }
    return query_finish(&query, error);
}
