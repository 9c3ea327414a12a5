#include "db/imports.h"

#include "db/provenance.h"
#include "db/query.h"
#include "db/rejects.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

/* A list that is merely exported again changes nothing. */
#define LAST_NEW_SITE_LIST                                                                         \
    "SELECT max(id) FROM (SELECT id, fingerprint IS NOT lag(fingerprint)"                          \
    " OVER (PARTITION BY path ORDER BY id) AS is_new FROM imports"                                 \
    " WHERE kind = 'sites' AND status IN ('loaded', 'replaced')) WHERE is_new"

static void bind_file(Query *query, const Import *import) {
    bind_text(query, record_kind_name(import->kind));
    bind_text(query, import->source);
    bind_text(query, import->path);
    bind_text(query, import->fingerprint);
    bind_text(query, import->settings);
}

static bool insert(Db *db, Import *import, const char *refusal, GError **error) {
    Query query = query_begin(
        db, "INSERT INTO imports (kind, source, path, fingerprint, settings, loaded_at, status,"
            " error, stamp, open_size, checksum, run_id) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?,"
            " (SELECT ifnull(max(id), 0) FROM runs)) RETURNING id");
    bind_file(&query, import);
    bind_int(&query, import->loaded_at);
    bind_text(&query, refusal != NULL ? "refused" : "loaded");
    bind_text(&query, refusal);
    bind_text(&query, import->stamp);
    bind_id(&query, import->open_size);
    bind_id(&query, import->checksum);
    return query_int(&query, &import->id, error);
}

/* Whatever its kind or source: naming a file as the wrong kind is one way to have it refused. */
static bool settle_path(Db *db, const char *path, GError **error) {
    Query query = query_begin(
        db, "UPDATE imports SET status = 'settled' WHERE path = ? AND status = 'refused'");
    bind_text(&query, path);
    return query_run(&query, error);
}

bool db_import_begin(Db *db, Import *import, GError **error) {
    return insert(db, import, NULL, error);
}

bool db_import_refuse(Db *db, Import *import, const char *reason, GError **error) {
    return settle_path(db, import->path, error) && insert(db, import, reason, error);
}

bool db_import_other_readings(Db *db, const Import *import, bool takes_over, GArray *readings,
                              GStringChunk *texts, GError **error) {
    Query query = query_begin(
        db, "SELECT id, fingerprint, settings, CAST(stamp AS INTEGER), rows, first_time, last_time,"
            " source = ?2 AND settings = ?5 FROM imports AS old"
            " WHERE kind = ?1 AND path = ?3 AND path <> '-' AND id < ?6"
            "  AND status IN ('loaded', 'replaced')"
            "  AND iif(source <> ?2, source = '' AND ?7, settings <> ?5 OR id IN ("
            "   SELECT import_id FROM import_warnings WHERE code = 'sites_not_split'"
            "    AND import_id < (" LAST_NEW_SITE_LIST ")))"
            " ORDER BY id DESC");
    bind_file(&query, import);
    bind_int(&query, import->id);
    bind_int(&query, takes_over);
    while (query_next(&query)) {
        OtherReading reading = {.id = column_int(&query)};
        reading.fingerprint = g_string_chunk_insert(texts, column_text(&query));
        reading.settings = g_string_chunk_insert_const(texts, column_text(&query));
        reading.size = (size_t)column_int(&query);
        reading.rows = column_int(&query);
        reading.span.start = column_time(&query, INSTANT_FOREVER);
        reading.span.end = column_time(&query, INSTANT_DAWN);
        reading.has_same_settings = column_flag(&query);
        g_array_append_val(readings, reading);
    }
    return query_finish(&query, error);
}

bool db_imports_split_again(Db *db, ImportId site_list, GError **error) {
    Query query = query_begin(
        db, "UPDATE imports SET stamp = NULL WHERE ? = (" LAST_NEW_SITE_LIST ")"
            " AND status = 'loaded'"
            " AND id IN (SELECT import_id FROM import_warnings WHERE code = 'sites_not_split')");
    bind_int(&query, site_list);
    return query_run(&query, error);
}

bool db_import_last(Db *db, const Import *file, LastImport *last, GError **error) {
    Query query = query_begin(
        db, "SELECT id, settings = ?5 AND stamp = ?6 AND status NOT IN ('refused', 'settled'),"
            " settings = ?5 AND status = 'undone', rows, rejected"
            " FROM imports WHERE kind = ?1 AND source = ?2 AND path = ?3"
            " AND fingerprint <> 'gone' ORDER BY id DESC LIMIT 1");
    bind_file(&query, file);
    bind_text(&query, file->stamp);
    *last = (LastImport){0};
    if (query_next(&query)) {
        last->id = column_int(&query);
        last->is_same = column_flag(&query);
        last->is_undone = column_flag(&query);
        last->rows = column_int(&query);
        last->rejected = column_int(&query);
    }
    return query_finish(&query, error);
}

bool db_import_undone_copy(Db *db, const Import *file, ImportId *id, GError **error) {
    Query query = query_begin(
        db, "SELECT max(id) FROM imports AS undone WHERE (kind, source, settings) = (?1, ?2, ?5)"
            " AND status = 'undone' AND (?6 IS NULL OR (fingerprint, checksum) = (?4, ?6))"
            " AND NOT EXISTS (SELECT 1 FROM imports WHERE fingerprint = undone.fingerprint"
            "  AND status = 'loaded')");
    bind_file(&query, file);
    bind_id(&query, file->checksum);
    return query_int(&query, id, error);
}

bool db_import_restamp(Db *db, ImportId id, const Import *file, bool *is_same, GError **error) {
    /* A stamp ends in --max-rejects, which decides whether a file is refused. An import with no
     * stamp is to be read again. */
    Query query = query_begin(
        db,
        "UPDATE imports SET stamp = ?6 WHERE id = ?7 AND (fingerprint, settings) = (?4, ?5)"
        " AND iif(status = 'undone', ifnull(checksum = ?8, 1) AND (error IS NULL OR stamp GLOB ?9),"
        "  error IS NULL AND checksum = ?8 AND stamp GLOB ?9) RETURNING id");
    g_autofree char *same_limit = g_strconcat("*", strrchr(file->stamp, ' '), NULL);
    bind_file(&query, file);
    bind_text(&query, file->stamp);
    bind_int(&query, id);
    bind_id(&query, file->checksum);
    bind_text(&query, same_limit);
    *is_same = false;
    while (query_next(&query)) {
        *is_same = true;
    }
    return query_finish(&query, error);
}

bool db_imports_open_ended(Db *db, const Import *file, size_t size, bool needs_path,
                           GArray *imports, GStringChunk *texts, GError **error) {
    Query query = query_begin(
        db,
        "SELECT id, open_size, fingerprint FROM imports NOT INDEXED WHERE id IN ("
        "  SELECT id FROM imports WHERE path = ?3 UNION ALL SELECT * FROM (SELECT id FROM imports"
        "   WHERE kind = ?1 AND source = ?2 AND open_size NOT NULL AND NOT ?7"
        "   ORDER BY id DESC LIMIT 10))"
        " AND kind = ?1 AND source = ?2 AND settings = ?5 AND open_size < ?6"
        " AND status IN ('loaded', 'replaced') ORDER BY path = ?3 DESC, id DESC LIMIT 5");
    bind_file(&query, file);
    bind_int(&query, (int64_t)size);
    bind_int(&query, needs_path);
    while (query_next(&query)) {
        OpenImport import = {.id = column_int(&query)};
        import.size = (size_t)column_int(&query);
        import.fingerprint = g_string_chunk_insert(texts, column_text(&query));
        g_array_append_val(imports, import);
    }
    return query_finish(&query, error);
}

bool db_import_replace(Db *db, ImportId old, ImportId by, bool is_removed, GError **error) {
    Query query = query_begin(
        db, "UPDATE imports SET status = ?, replaced_by = ?, open_size = NULL WHERE id = ?");
    bind_text(&query, is_removed ? "removed" : "replaced");
    bind_int(&query, by);
    bind_int(&query, old);
    return query_run(&query, error) && db_rejects_remove(db, old, error);
}

static bool store_warnings(Db *db, ImportId id, const Notices *notices, GError **error) {
    for (guint i = 0; i < notices->len; i++) {
        const Notice *notice = notices_at(notices, i);
        if (notice->severity == SEVERITY_NOTE) {
            continue;
        }
        Query query = query_begin(db, "INSERT INTO import_warnings VALUES (?, ?, ?, ?)");
        bind_int(&query, id);
        bind_text(&query, severity_name(notice->severity));
        bind_text(&query, notice->code);
        bind_text(&query, notice->message);
        if (!query_run(&query, error)) {
            return false;
        }
    }
    return true;
}

/* A file replaces an earlier one at its path if it reaches as far back: then it is the same
 * export, grown or mended. One that starts later is the next of a rolling series. */
static bool mark_replaced(Db *db, ImportId id, GError **error) {
    Query query = query_begin(
        db,
        "UPDATE imports AS old SET status = 'replaced', replaced_by = new.id FROM imports AS new"
        " WHERE new.id = ? AND old.id < new.id AND old.status = 'loaded'"
        "  AND (old.path, old.kind, old.source) = (new.path, new.kind, new.source)"
        "  AND (old.fingerprint = new.fingerprint OR (new.path <> '-' AND"
        "   (old.first_time IS NULL OR new.first_time <= old.first_time)))");
    bind_int(&query, id);
    return query_run(&query, error);
}

bool db_import_finish(Db *db, const Import *import, const Notices *notices, GError **error) {
    Query query = query_begin(db, "UPDATE imports SET rows = ?, rejected = ?, first_time = ?,"
                                  " last_time = ?, date_order = ? WHERE id = ?");
    bind_int(&query, import->rows);
    bind_int(&query, import->rejected);
    bind_time(&query, import->span.start);
    bind_time(&query, import->span.end);
    bind_text(&query, date_order_name(import->date_order));
    bind_int(&query, import->id);
    return query_run(&query, error) && mark_replaced(db, import->id, error) &&
           settle_path(db, import->path, error) && store_warnings(db, import->id, notices, error);
}

bool db_imports_settle_missing(Db *db, const char *source, RecordKind kind, GError **error) {
    g_autoptr(GPtrArray) gone = g_ptr_array_new_with_free_func(g_free);
    Query query = query_begin(
        db, "SELECT path FROM imports WHERE status = 'refused' AND source = ? AND kind = ?");
    bind_text(&query, source);
    bind_text(&query, record_kind_name(kind));
    while (query_next(&query)) {
        const char *path = column_text(&query);
        /* ENOTDIR: it lies in an archive, whose listing settles it. */
        struct stat status;
        if (stat(path, &status) == 0 ? !S_ISREG(status.st_mode) : errno != ENOTDIR) {
            g_ptr_array_add(gone, g_strdup(path));
        }
    }
    bool ok = query_finish(&query, error);
    for (guint i = 0; ok && i < gone->len; i++) {
        ok = settle_path(db, g_ptr_array_index(gone, i), error);
    }
    return ok;
}

bool db_import_known_date_order(Db *db, const char *source, RecordKind kind, DateOrder *order,
                                GError **error) {
    Query query = query_begin(db, "SELECT date_order FROM imports WHERE source = ? AND kind = ?"
                                  " AND status IN ('loaded', 'replaced')"
                                  " AND date_order IS NOT NULL ORDER BY id DESC LIMIT 1");
    bind_text(&query, source);
    bind_text(&query, record_kind_name(kind));
    *order = date_order_from_name(query_next(&query) ? column_text(&query) : NULL);
    return query_finish(&query, error);
}

bool db_imports_summarise(Db *db, ImportSummary *summary, GError **error) {
    *summary = (ImportSummary){.last = 0};
    Query query = query_begin(db, "SELECT kind, max(status = 'loaded'), count(*) + total(status = "
                                  "'undone') FROM imports GROUP BY kind");
    while (query_next(&query)) {
        const char *name = column_text(&query);
        const bool is_loaded = column_flag(&query);
        summary->last += column_int(&query);
        for (RecordKind kind = 0; kind < KIND_COUNT; kind++) {
            summary->has_kind[kind] |= is_loaded && strcmp(name, record_kind_name(kind)) == 0;
        }
    }
    return query_finish(&query, error);
}

bool db_imports_warnings(Db *db, Instant since, Notices *notices, GError **error) {
    Query query =
        query_begin(db, "SELECT 'serious', 'file_refused',"
                        "  'A ' || kind || ' file was refused, so its data are missing. ' || error"
                        " FROM imports WHERE status = 'refused'"
                        " UNION ALL "
                        "SELECT severity, code, message || " LIKE_IT
                        " FROM import_warnings JOIN imports ON id = import_id"
                        " WHERE status = 'loaded' AND ifnull(last_time >= ?, 1)"
                        "  AND code <> 'windows_gone'"
                        " GROUP BY code, severity = 'serious' HAVING max(import_warnings.rowid)");
    bind_int(&query, since);
    return query_notices(&query, notices, error) && db_leftovers_warn(db, since, notices, error);
}
