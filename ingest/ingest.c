#include "ingest/ingest.h"

#include "db/rejects.h"
#include "db/undo.h"
#include "ingest/known.h"
#include "ingest/load_summary.h"
#include "ingest/loaders.h"
#include "ingest/undo.h"

#include <string.h>

static bool (*const LOADERS[KIND_COUNT])(Load *load, GError **error) = {
    [KIND_SITES] = load_sites,
    [KIND_LINKS] = load_links,
    [KIND_MAINTENANCE] = load_maintenance,
    [KIND_TICKETS] = load_tickets,
    [KIND_TRAFFIC] = load_traffic,
};

bool ingest_prepare(Db *db, const IngestSettings *settings, RecordKind kind, GError **error) {
    g_autoptr(Transaction) transaction = db_begin_write(db, error);
    return transaction != NULL && db_imports_settle_missing(db, settings->source, kind, error) &&
           db_commit(transaction, error);
}

/* Sites and links need no removal, because each load replaces all that its path gave before. */
static bool remove_imports(Load *load, const GArray *ids, GError **error) {
    const RecordKind kind = load->import.kind;
    bool ok = true;
    for (guint i = 0; ok && kind != KIND_SITES && kind != KIND_LINKS && i < ids->len; i++) {
        const ImportId id = g_array_index(ids, ImportId, i);
        ok = ingest_remove(load->db, kind, id, error) && db_import_replace(load->db, id, error);
    }
    return ok;
}

/* Without this, a file read again in the right zone would stand beside its first, wrong reading. */
static bool remove_misreadings(Load *load, GError **error) {
    g_autoptr(GArray) ids = g_array_new(FALSE, FALSE, sizeof(ImportId));
    if (!db_import_misreadings(load->db, &load->import, ids, error)) {
        return false;
    }
    if (ids->len > 0) {
        notices_add(load->notices, SEVERITY_NOTE, "read_again",
                    "was loaded before with other settings; this reading replaces that one.");
    }
    return remove_imports(load, ids, error);
}

/* Two sheets of a workbook are two exports, and not two readings of one. */
static char *fingerprint_of(Bytes *bytes, size_t size, const char *sheet, GError **error) {
    g_autofree char *of_file = bytes_fingerprint(bytes, size, error);
    return of_file != NULL ? g_strjoin(" ", of_file, sheet, NULL) : NULL;
}

/* A row that was cut short can be valid and yet have another key than the whole row, such as half
 * a site's name. So an earlier load of just the beginning of this file is removed. */
static bool remove_beginnings(Load *load, Bytes *bytes, GError **error) {
    g_autoptr(GArray) candidates = g_array_new(FALSE, FALSE, sizeof(OpenImport));
    g_autoptr(GArray) ids = g_array_new(FALSE, FALSE, sizeof(ImportId));
    g_autoptr(GStringChunk) texts = g_string_chunk_new(256);
    bool ok =
        db_imports_open_ended(load->db, &load->import, bytes_size(bytes),
                              !columns_have(&load->columns, ROLE_SITE), candidates, texts, error);
    for (guint i = 0; ok && i < candidates->len; i++) {
        const OpenImport *candidate = &g_array_index(candidates, OpenImport, i);
        g_autofree char *beginning =
            fingerprint_of(bytes, candidate->size, load->settings->sheet, error);
        ok = beginning != NULL;
        if (g_strcmp0(beginning, candidate->fingerprint) == 0) {
            g_array_append_val(ids, candidate->id);
        }
    }
    return ok && remove_imports(load, ids, error);
}

static bool note_open_end(Load *load, Bytes *bytes, GError **error) {
    char last = '\n';
    size_t count = 0;
    const bool ok = bytes_read(bytes, MAX(bytes_size(bytes), 1) - 1, &last, 1, &count, error);
    load->import.open_size = last == '\n' || last == '\r' ? 0 : (int64_t)bytes_size(bytes);
    return ok;
}

static const char *display_name(const char *path) {
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

static void finish_notices(const Load *load) {
    load_add_notices(load);
    g_autofree char *name = g_filename_display_basename(display_name(load->path));
    for (guint i = 0; i < load->notices->len; i++) {
        Notice *notice = g_ptr_array_index(load->notices, i);
        g_autofree char *message = notice->message;
        notice->message = g_strdup_printf("%s: %s", name, message);
    }
}

static bool load_bytes(Load *load, Bytes *bytes, GError **error) {
    g_autoptr(Transaction) transaction = db_begin_write(load->db, error);
    if (transaction == NULL || !note_open_end(load, bytes, error) ||
        !db_import_begin(load->db, &load->import, error) || !load_open(load, bytes, error) ||
        !remove_misreadings(load, error) || !remove_beginnings(load, bytes, error) ||
        !db_snapshot_take(load->db, load->import.kind, load->import.id, error) ||
        !LOADERS[load->import.kind](load, error) || !load_check_rejects(load, error)) {
        return false;
    }
    finish_notices(load);
    load->import.date_order = load->conventions.date_order;
    return db_import_finish(load->db, &load->import, load->notices, error) &&
           db_rejects_prune(load->db, load->import.id, error) && db_commit(transaction, error);
}

/* Always fails: with the refusal once it is recorded, or else with the reason why it is not. */
static bool refuse(Load *load, const GError *cause, GError **error) {
    g_autofree char *name = g_filename_display_name(display_name(load->path));
    g_autofree char *reason = g_strdup_printf("%s: %s", name, cause->message);
    g_autoptr(Transaction) transaction = db_begin_write(load->db, error);
    return transaction != NULL && db_import_refuse(load->db, &load->import, reason, error) &&
           db_commit(transaction, error) && error_set(error, ERROR_INPUT, "%s", reason);
}

bool ingest_inspect_file(Db *db, const IngestSettings *settings, RecordKind kind, const char *path,
                         Inspection *inspection, IngestCounts *counts, Notices *notices,
                         GError **error) {
    g_autofree char *stored_path = known_path(path);
    g_autofree char *stamp = known_stamp(path, settings);
    g_autofree char *description = ingest_settings_describe(settings, kind, NULL);
    g_autoptr(Notices) found = notices_new();
    g_autoptr(GError) cause = NULL;
    g_autoptr(Bytes) bytes = bytes_open(path, &cause);
    g_autofree char *fingerprint =
        bytes != NULL ? fingerprint_of(bytes, bytes_size(bytes), settings->sheet, &cause) : NULL;
    g_auto(Load) load = {.db = db,
                         .settings = settings,
                         .path = path,
                         .import = {.kind = kind,
                                    .source = settings->source,
                                    .path = stored_path,
                                    .fingerprint = fingerprint != NULL ? fingerprint : "",
                                    .settings = description,
                                    .stamp = stamp,
                                    .loaded_at = settings->now,
                                    .span = SPAN_NONE},
                         .notices = found,
                         .inspection = inspection};
    const bool is_loaded = fingerprint != NULL && load_bytes(&load, bytes, &cause);
    if (inspection != NULL) {
        load_describe(&load, is_loaded);
    }
    if (is_loaded) {
        *counts = (IngestCounts){load.import.rows, load.import.rejected};
        g_ptr_array_extend_and_steal(notices, g_steal_pointer(&found));
        return true;
    }
    if (error_is(cause, ERROR_INPUT)) {
        return refuse(&load, cause, error);
    }
    g_propagate_prefixed_error(error, g_steal_pointer(&cause), "%s: ", display_name(path));
    return false;
}

bool ingest_file(Db *db, const IngestSettings *settings, RecordKind kind, const char *path,
                 IngestCounts *counts, Notices *notices, GError **error) {
    return ingest_inspect_file(db, settings, kind, path, NULL, counts, notices, error);
}
