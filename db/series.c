#include "db/series.h"

#include "db/alias_sql.h"
#include "db/query.h"

#include <string.h>

bool db_metric_find(Db *db, const char *name, StoredMetric *stored, GError **error) {
    Query query = query_begin(db, "SELECT kind, unit, place IS NULL, declared_by IS NOT NULL,"
                                  " declared_by FROM metrics WHERE name = ?");
    bind_text(&query, name);
    *stored = (StoredMetric){.is_found = query_next(&query)};
    if (stored->is_found) {
        stored->kind = column_kind(&query);
        stored->unit = g_strdup(column_text(&query));
        stored->is_of_format_1 = column_flag(&query);
        stored->declared_by = column_flag(&query) ? g_strdup(column_text(&query)) : NULL;
    }
    return query_finish(&query, error);
}

void stored_metric_clear(StoredMetric *stored) {
    g_clear_pointer(&stored->unit, g_free);
    g_clear_pointer(&stored->declared_by, g_free);
}

/* What one file maps as traffic stays so, but format 1 took every column for traffic. */
static bool beats_guess(const StoredMetric *stored, const Metric *guess) {
    const bool was_traffic = metric_kind_is_traffic(stored->kind);
    if (stored->declared_by != NULL || stored->kind == METRIC_UNUSED) {
        return stored->declared_by != NULL;
    }
    return was_traffic == metric_kind_is_traffic(guess->kind)
               ? stored->unit[0] != '\0'
               : was_traffic && !stored->is_of_format_1;
}

static bool reconcile(Db *db, Metric *metric, const char *declared_by, GError **error) {
    g_auto(StoredMetric) stored = {0};
    if (!db_metric_find(db, metric->name, &stored, error)) {
        return false;
    }
    if (declared_by == NULL && stored.is_found && beats_guess(&stored, metric)) {
        metric->kind = stored.kind;
        g_free(metric->unit);
        metric->unit = g_steal_pointer(&stored.unit);
    } else if (declared_by != NULL && stored.declared_by != NULL &&
               strcmp(stored.declared_by, declared_by) != 0 &&
               (stored.kind != metric->kind || strcmp(stored.unit, metric->unit) != 0)) {
        return error_set(error, ERROR_INPUT,
                         "another source declared the metric %s as %s:%s, and one metric can't "
                         "have two meanings; change --metric, or rename the column",
                         metric->name, metric_kind_name(stored.kind), stored.unit);
    }
    return true;
}

bool db_metric_intern(Db *db, Metric *metric, size_t place, const char *declared_by, MetricId *id,
                      GError **error) {
    if (!reconcile(db, metric, declared_by, error)) {
        return false;
    }
    Query query = query_begin(
        db, "INSERT INTO metrics (name, kind, unit, declared_by, place) VALUES (?1, ?2, ?3, ?4, ?5)"
            " ON CONFLICT (name) DO UPDATE SET kind = ?2, unit = ?3,"
            "  declared_by = ifnull(declared_by, ?4), place = min(ifnull(place, ?5), ?5)"
            " RETURNING id");
    bind_text(&query, metric->name);
    bind_text(&query, metric_kind_name(metric->kind));
    bind_text(&query, metric->unit);
    bind_text(&query, declared_by);
    bind_int(&query, (int64_t)place);
    return query_int(&query, id, error);
}

bool db_metric_retire(Db *db, const char *name, GError **error) {
    Query query = query_begin(db, "UPDATE metrics SET kind = 'unused'"
                                  " WHERE name = ? AND place IS NULL AND declared_by IS NULL");
    bind_text(&query, name);
    return query_run(&query, error);
}

bool db_metrics_read(Db *db, MetricScope scope, Metrics *metrics, GError **error) {
    Query query = query_begin(
        db, "SELECT name, kind, unit FROM metrics WHERE EXISTS (SELECT 1 FROM series"
            " JOIN traffic_blocks ON series_id = series.id WHERE metric_id = metrics.id)"
            " AND (? OR kind IN ('volume', 'level', 'counter'))"
            " ORDER BY place NULLS LAST, iif(place IS NULL, id, name)");
    bind_int(&query, scope == METRICS_ALL);
    return query_metrics(&query, metrics, error);
}

bool db_series_intern(Db *db, SiteId site, const char *cell, MetricId metric, SeriesId *series,
                      GError **error) {
    const char *const statements[] = {
        "SELECT id FROM series WHERE site_id = ? AND metric_id = ? AND cell = ?",
        "INSERT OR FAIL INTO series (site_id, metric_id, cell) VALUES (?, ?, ?)"};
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
    *series = *series != 0 ? *series : sqlite3_last_insert_rowid(db->handle);
    return true;
}

bool db_series_read(Db *db, SiteId site, GArray *series, GStringChunk *texts, GError **error) {
    Query query = query_begin(
        db, "SELECT min(id), name, min(cell), min(first), max(last), kind, unit FROM ("
            " SELECT series.id, name, cell, kind, unit,"
            " (SELECT first_time FROM traffic_blocks WHERE series_id = series.id"
            "  ORDER BY week_start LIMIT 1) AS first,"
            " (SELECT last_time FROM traffic_blocks WHERE series_id = series.id"
            "  ORDER BY week_start DESC LIMIT 1) AS last"
            " FROM series JOIN metrics ON metrics.id = metric_id"
            " WHERE site_id IN " NAMES_OF(
                "?1") ")"
                      " WHERE first IS NOT NULL GROUP BY cell, name ORDER BY cell, name");
    bind_int(&query, site);
    g_array_set_size(series, 0);
    while (query_next(&query)) {
        Series one = {.id = column_int(&query)};
        one.metric = g_string_chunk_insert_const(texts, column_text(&query));
        one.cell = g_string_chunk_insert(texts, column_text(&query));
        one.first = column_int(&query);
        one.last = column_int(&query);
        one.kind = column_kind(&query);
        one.unit = g_string_chunk_insert_const(texts, column_text(&query));
        g_array_append_val(series, one);
    }
    return query_finish(&query, error);
}

bool db_series_is_lit(Db *db, SeriesId series, Span weeks, bool *is_lit, GError **error) {
    Query query = query_begin(db, "SELECT EXISTS (SELECT 1 FROM traffic_blocks WHERE series_id = ?"
                                  " AND week_start >= ? AND week_start < ? AND maximum > 0)");
    bind_int(&query, series);
    bind_int(&query, weeks.start);
    bind_int(&query, weeks.end);
    int64_t exists = 0;
    const bool ok = query_int(&query, &exists, error);
    *is_lit = exists != 0;
    return ok;
}
