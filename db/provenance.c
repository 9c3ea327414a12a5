#include "db/provenance.h"

#include "db/gone_rows.h"
#include "db/query.h"

#define FILE_COLUMNS                                                                               \
    "id, kind, source, path, status, settings, rows, rejected, first_time, last_time, loaded_at"

static bool read_files(Query query, GArray *files, GStringChunk *texts, GError **error) {
    while (query_next(&query)) {
        FileRecord file = {.id = column_int(&query)};
        const char **const fields[] = {&file.kind, &file.source, &file.path, &file.status,
                                       &file.settings};
        for (size_t i = 0; i < G_N_ELEMENTS(fields); i++) {
            *fields[i] = g_string_chunk_insert_const(texts, column_text(&query));
        }
        file.rows = column_int(&query);
        file.rejected = column_int(&query);
        file.span.start = column_time(&query, INSTANT_FOREVER);
        file.span.end = column_time(&query, INSTANT_DAWN);
        file.loaded_at = column_int(&query);
        g_array_append_val(files, file);
    }
    return query_finish(&query, error);
}

bool db_files_read(Db *db, GArray *files, GStringChunk *texts, GError **error) {
    return read_files(query_begin(db, "SELECT " FILE_COLUMNS
                                      " FROM imports WHERE status IN ('loaded', 'refused')"
                                      " ORDER BY kind, last_time DESC NULLS FIRST, path, source"),
                      files, texts, error);
}

bool db_imports_read(Db *db, GArray *files, GStringChunk *texts, GError **error) {
    return read_files(query_begin(db, "SELECT " FILE_COLUMNS " FROM imports ORDER BY id DESC"),
                      files, texts, error);
}

bool db_sources_read(Db *db, GArray *sources, GStringChunk *texts, GError **error) {
    Query query = query_begin(
        db, "SELECT kind = 'traffic', source, total(is_loaded), total(is_loaded * rows), "
            "min(first_time),"
            " latest, total(is_loaded * max(last_time - first_time, 86400)), min(loaded_at),"
            " min(iif(last_time = latest, loaded_at, NULL)),"
            " count(DISTINCT iif(last_time < latest, loaded_at / 86400, NULL)) + 1"
            " FROM (SELECT *, status = 'loaded' AS is_loaded,"
            "   max(last_time) OVER (PARTITION BY kind, source) AS latest FROM imports"
            "  WHERE kind IN ('tickets', 'traffic') AND status IN ('loaded', 'replaced', 'removed')"
            "   AND last_time NOT NULL)"
            " GROUP BY kind, source");
    while (query_next(&query)) {
        SourceRecord source = {.kind = column_flag(&query) ? KIND_TRAFFIC : KIND_TICKETS};
        source.name = g_string_chunk_insert(texts, column_text(&query));
        int64_t *const fields[] = {&source.files,          &source.rows,
                                   &source.span.start,     &source.span.end,
                                   &source.covered,        &source.deliveries.start,
                                   &source.deliveries.end, &source.delivery_days};
        for (size_t i = 0; i < G_N_ELEMENTS(fields); i++) {
            *fields[i] = column_int(&query);
        }
        g_array_append_val(sources, source);
    }
    return query_finish(&query, error);
}

/* The first line of an import's settings, if that names a sheet. */
#define SHEET_OF(import)                                                                           \
    "iif(" import ".settings GLOB 'sheet = *', substr(" import ".settings, 1, instr(" import       \
    ".settings, char(10))), NULL)"
/* Two sheets of a workbook are two exports. */
#define MAY_BE_ONE_SHEET "ifnull(" SHEET_OF("old") " = " SHEET_OF("new") ", 1)"
/* Joins each path's latest import, `new`, to the earlier ones whose data count from ?1 on. */
#define NEW_AND_OLD                                                                                \
    " FROM (SELECT max(id) AS id, kind, source, path, settings, first_time, last_time"             \
    "  FROM imports WHERE status = 'loaded' AND path <> '-' GROUP BY path, kind, source) AS new"   \
    " JOIN imports AS old ON old.path = new.path AND old.kind = new.kind AND old.id < new.id"      \
    " WHERE old.status IN ('loaded', 'replaced') AND old.last_time >= ?1 AND " MAY_BE_ONE_SHEET

static const char OTHER_SETTINGS[] =
    "SELECT iif(total(old.last_time >= new.first_time AND old.first_time <= new.last_time),"
    "  'serious', 'warning'), 'other_settings',"
    " format('%s: import %d was read with other settings than the file is now, and its rows"
    " still count as they were read. If those settings were wrong, `outscore undo %d` removes"
    " it.', new.path, max(old.id), old.id) || " LIKE_IT NEW_AND_OLD
    " AND old.source = new.source AND old.settings <> new.settings GROUP BY 2";

static const char TWO_SOURCES[] =
    "SELECT iif(total('' IN (old.source, new.source)), 'serious', 'warning'), 'two_sources',"
    " format('%s: is loaded both from %s (import %d) and from %s (import %d), so its rows may"
    " count twice, and a ticket that is open in one is not closed by the other. Unless both are"
    " meant, `outscore undo NUMBER` removes one.', new.path,"
    "  iif(old.source = '', 'the command line', '[' || old.source || ']'), max(old.id),"
    "  iif(new.source = '', 'the command line', '[' || new.source || ']'), new.id) || " LIKE_IT
        NEW_AND_OLD " AND old.source <> new.source GROUP BY 2";

/* These are kept with the earlier import, so that they go when it is undone. */
static const char WINDOWS_GONE[] =
    "SELECT severity, code, message || " LIKE_IT
    " FROM import_warnings JOIN imports AS old ON id = import_id"
    " WHERE code = 'windows_gone' AND last_time >= ?1"
    "  AND status IN ('loaded', 'replaced') AND EXISTS (SELECT 1 FROM imports"
    "   WHERE path = old.path AND source = old.source AND id > old.id AND status = 'loaded')"
    " GROUP BY code HAVING max(import_warnings.rowid)";

bool db_leftovers_warn(Db *db, Instant since, Notices *notices, GError **error) {
    static const char *const CHECKS[] = {OTHER_SETTINGS, TWO_SOURCES, WINDOWS_GONE};
    for (size_t i = 0; i < G_N_ELEMENTS(CHECKS); i++) {
        Query query = query_begin(db, CHECKS[i]);
        bind_int(&query, since);
        if (!query_notices(&query, notices, error)) {
            return false;
        }
    }
    Query query = query_begin(db, "SELECT 'serious', substr(name, length('warning ') + 1), value"
                                  " FROM settings WHERE name GLOB 'warning *' AND value <> ''");
    return query_notices(&query, notices, error) && db_gone_rows_warn(db, since, notices, error);
}

bool db_leftover_get(Db *db, const char *code, char **message, GError **error) {
    g_autofree char *name = g_strconcat("warning ", code, NULL);
    return db_get_setting(db, name, message, error);
}

bool db_leftover_set(Db *db, const char *code, const char *message, GError **error) {
    g_autofree char *name = g_strconcat("warning ", code, NULL);
    g_autofree char *stored = NULL;
    return db_get_setting(db, name, &stored, error) &&
           (g_str_equal(stored != NULL ? stored : "", message) ||
            db_set_setting(db, name, message, error));
}
