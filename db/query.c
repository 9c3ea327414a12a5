#include "db/query.h"

#include "core/lock_owner.h"

#include <math.h>

bool db_is_unchanged(const Db *db, GError **error) {
    struct stat now;
    return !db->is_unlocked ||
           (stat(db->path, &now) == 0 && now.st_size == db->at_opening.st_size &&
            now.st_mtim.tv_sec == db->at_opening.st_mtim.tv_sec &&
            now.st_mtim.tv_nsec == db->at_opening.st_mtim.tv_nsec) ||
           error_set(error, ERROR_DATABASE, "%s: changed while it was being read; try again",
                     db->path);
}

bool db_update_is_alive(const Db *db, GError **error) {
    return !db->is_updating || sqlite3_get_autocommit(db->handle) == 0 ||
           error_set(error, ERROR_DATABASE, "%s: an error has taken back this run's changes",
                     db->path);
}

bool db_fail(const Db *db, GError **error) {
    const int code = sqlite3_errcode(db->handle);
    if (!db_is_unchanged(db, error)) {
        return false;
    }
    if (code == SQLITE_CORRUPT) {
        return error_set(error, ERROR_DAMAGE, "%s: is damaged (%s)" ADVICE_TO_CHECK, db->path,
                         sqlite3_errmsg(db->handle));
    }
    if (code == SQLITE_BUSY) {
        /* With a write-ahead log, the writer's lock is on the file of shared memory. */
        g_autofree char *shared = g_strconcat(db->path, "-shm", NULL);
        g_autofree char *holder =
            lock_owner_describe(g_file_test(shared, G_FILE_TEST_EXISTS) ? shared : db->path);
        return error_set(error, ERROR_DATABASE,
                         "%s: in use by %s; try again when that is done, or raise --wait", db->path,
                         holder);
    }
    const int cause =
        code == SQLITE_IOERR || code == SQLITE_CANTOPEN ? sqlite3_system_errno(db->handle) : 0;
    return error_set(error, ERROR_DATABASE, "%s: %s%s%s", db->path, sqlite3_errmsg(db->handle),
                     cause != 0 ? ": " : "", cause != 0 ? g_strerror(cause) : "");
}

Query query_begin(Db *db, const char *sql) {
    Query query = {.db = db, .status = bulk_finish(db->bulk)};
    if (query.status == SQLITE_OK &&
        (query.statement = g_hash_table_lookup(db->statements, sql)) == NULL) {
        query.status = sqlite3_prepare_v3(db->handle, sql, -1, SQLITE_PREPARE_PERSISTENT,
                                          &query.statement, NULL);
        if (query.status == SQLITE_OK) {
            g_hash_table_insert(db->statements, (gpointer)sql, query.statement);
        }
    }
    return query;
}

static bool is_ready(const Query *query) {
    return query->status == SQLITE_OK;
}

void bind_values(Query *query, const SqlValue *values, size_t count) {
    for (size_t i = 0; i < count && is_ready(query); i++) {
        query->status = sql_bind(query->statement, ++query->parameter, values[i]);
    }
}

static void bind_value(Query *query, SqlValue value) {
    bind_values(query, &value, 1);
}

void bind_int(Query *query, int64_t value) {
    bind_value(query, sql_int(value));
}

void bind_id(Query *query, int64_t id) {
    bind_value(query, id != 0 ? sql_int(id) : SQL_NULL);
}

void bind_time(Query *query, Instant time) {
    bind_value(query, sql_time(time));
}

void bind_real(Query *query, double value) {
    bind_value(query, sql_real(value));
}

void bind_text(Query *query, const char *text) {
    bind_value(query, text != NULL ? sql_text(text) : SQL_NULL);
}

void bind_blob(Query *query, Blob blob) {
    bind_value(query, sql_blob(blob));
}

bool query_next(Query *query) {
    if (!is_ready(query) && query->status != SQLITE_ROW) {
        return false;
    }
    query->status = sqlite3_step(query->statement);
    query->column = 0;
    return query->status == SQLITE_ROW;
}

int64_t column_int(Query *query) {
    return sqlite3_column_int64(query->statement, query->column++);
}

bool column_flag(Query *query) {
    return column_int(query) != 0;
}

double column_real(Query *query) {
    const int column = query->column++;
    return sqlite3_column_type(query->statement, column) == SQLITE_NULL
               ? NAN
               : sqlite3_column_double(query->statement, column);
}

Instant column_time(Query *query, Instant if_null) {
    const bool is_null = sqlite3_column_type(query->statement, query->column) == SQLITE_NULL;
    const Instant time = column_int(query);
    return is_null ? if_null : time;
}

const char *column_text(Query *query) {
    const unsigned char *text = sqlite3_column_text(query->statement, query->column++);
    return text != NULL ? (const char *)text : "";
}

Blob column_blob(Query *query) {
    const int column = query->column++;
    const uint8_t *bytes = sqlite3_column_blob(query->statement, column);
    return (Blob){bytes, (size_t)sqlite3_column_bytes(query->statement, column)};
}

MetricKind column_kind(Query *query) {
    MetricKind kind = METRIC_LEVEL;
    return metric_kind_parse(column_text(query), &kind) ? kind : METRIC_LEVEL;
}

bool query_finish(Query *query, GError **error) {
    const bool has_succeeded = is_ready(query) || query->status == SQLITE_ROW ||
                               query->status == SQLITE_DONE || db_fail(query->db, error);
    /* Resetting only repeats the last step's result. */
    (void)sqlite3_reset(query->statement);
    return has_succeeded && db_is_unchanged(query->db, error);
}

bool query_run(Query *query, GError **error) {
    while (query_next(query)) {
    }
    return query_finish(query, error);
}

bool query_int(Query *query, int64_t *value, GError **error) {
    *value = query_next(query) ? column_int(query) : 0;
    return query_run(query, error);
}

bool query_ints(Query *query, GArray *values, GError **error) {
    while (query_next(query)) {
        const int64_t value = column_int(query);
        g_array_append_val(values, value);
    }
    return query_finish(query, error);
}

bool query_spans(Query *query, SpanSet *spans, GError **error) {
    while (query_next(query)) {
        const Instant start = column_int(query);
        span_set_add(spans, (Span){start, column_int(query)});
    }
    return query_finish(query, error);
}

bool query_metrics(Query *query, Metrics *metrics, GError **error) {
    while (query_next(query)) {
        const char *name = column_text(query);
        const MetricKind kind = column_kind(query);
        metrics_add(metrics, name, kind, column_text(query));
    }
    return query_finish(query, error);
}

bool query_notices(Query *query, Notices *notices, GError **error) {
    while (query_next(query)) {
        const Severity severity = severity_from_name(column_text(query));
        const char *code = column_text(query);
        notices_add(notices, severity, code, "%s", column_text(query));
    }
    return query_finish(query, error);
}

bool db_run_steps(Db *db, const char *const *steps, size_t count, int64_t id, GArray *values,
                  GError **error) {
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        Query query = query_begin(db, steps[i]);
        bind_int(&query, id);
        ok = values != NULL ? query_ints(&query, values, error) : query_run(&query, error);
    }
    return ok;
}

bool db_execute(Db *db, const char *sql, GError **error) {
    return (bulk_finish(db->bulk) == SQLITE_OK &&
            sqlite3_exec(db->handle, sql, NULL, NULL, NULL) == SQLITE_OK) ||
           db_fail(db, error);
}

bool db_insert_later(Db *db, const char *sql, const SqlValue *values, size_t count,
                     GError **error) {
    return bulk_add(db->bulk, sql, values, count) == SQLITE_OK || db_fail(db, error);
}

bool db_roll_back(Db *db, const char *sql) {
    bulk_discard(db->bulk);
    return db_execute(db, sql, NULL);
}
