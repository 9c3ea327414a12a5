#include "db/readings.h"

#include "db/query.h"

#define SELECT_READINGS                                                                            \
    "SELECT role, column_name, reason, doubt, severity, unit, kind, path"                          \
    " FROM import_columns JOIN imports ON id = import_id"

bool db_reading_add(Db *db, ImportId import, const char *key, const RoleReading *reading,
                    GError **error) {
    Query query = query_begin(db, "INSERT INTO import_columns VALUES (?, ?, ?, ?, ?, ?, ?, ?)");
    bind_int(&query, import);
    const char *const texts[] = {key,
                                 reading->role,
                                 reading->column,
                                 reading->reason,
                                 reading->doubt,
                                 reading->doubt != NULL ? severity_name(reading->severity) : NULL};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++) {
        bind_text(&query, texts[i]);
    }
    bind_real(&query, reading->unit);
    return query_run(&query, error);
}

static bool read_all(Query *query, GArray *readings, GStringChunk *texts, GError **error) {
    while (query_next(query)) {
        RoleReading reading = {0};
        const char **const fields[] = {&reading.role, &reading.column, &reading.reason,
                                       &reading.doubt};
        for (size_t i = 0; i < G_N_ELEMENTS(fields); i++) {
            *fields[i] = g_string_chunk_insert_const(texts, column_text(query));
        }
        reading.doubt = reading.doubt[0] != '\0' ? reading.doubt : NULL;
        reading.severity = severity_from_name(column_text(query));
        reading.unit = column_real(query);
        reading.kind = g_string_chunk_insert_const(texts, column_text(query));
        reading.path = g_string_chunk_insert_const(texts, column_text(query));
        g_array_append_val(readings, reading);
    }
    return query_finish(query, error);
}

bool db_readings_recall(Db *db, const char *key, int64_t fewest_rows, GArray *readings,
                        GStringChunk *texts, GError **error) {
    Query query = query_begin(
        db, SELECT_READINGS
        " WHERE header_key = ?1 AND import_id = ("
        " SELECT import_id FROM import_columns CROSS JOIN imports ON id = import_id"
        " WHERE header_key = ?1 AND status IN ('loaded', 'replaced') AND rows > rejected"
        " ORDER BY import_id DESC LIMIT 1)"
        " AND (doubt IS NULL OR rows >= ?2)");
    bind_text(&query, key);
    bind_int(&query, fewest_rows);
    return read_all(&query, readings, texts, error);
}

bool db_readings_latest(Db *db, Instant since, GArray *readings, GStringChunk *texts,
                        GError **error) {
    Query query = query_begin(
        db, SELECT_READINGS
        " WHERE (header_key, import_id) IN ("
        " SELECT header_key, max(import_id) FROM import_columns JOIN imports ON id = import_id"
        " WHERE status = 'loaded' AND ifnull(last_time >= ?, 1) GROUP BY header_key)"
        " ORDER BY kind, path, import_columns.rowid");
    bind_int(&query, since);
    return read_all(&query, readings, texts, error);
}

bool db_rule_add(Db *db, ImportId import, const char *rule, bool is_matched, GError **error) {
    Query query = query_begin(db, "INSERT INTO import_rules VALUES (?, ?, ?)");
    bind_int(&query, import);
    bind_text(&query, rule);
    bind_int(&query, is_matched);
    return query_run(&query, error);
}

bool db_rules_warn(Db *db, Notices *notices, GError **error) {
    Query query = query_begin(
        db, "SELECT 'warning', 'rule_unused', 'No ticket matches ' || group_concat(rule, ' or ') ||"
            " ', so that changes nothing; check the spelling.'"
            " FROM (SELECT rule FROM import_rules JOIN imports ON id = import_id"
            " WHERE status IN ('loaded', 'replaced') GROUP BY rule"
            " HAVING NOT max(matched) AND max(status = 'loaded')) GROUP BY 1");
    return query_notices(&query, notices, error);
}
