#include "ingest/ingest.h"

#include "db/maintenance.h"
#include "db/rejects.h"
#include "db/traffic.h"
#include "ingest/load_summary.h"
#include "ingest/loaders.h"
#include "ingest/state_log.h"
#include "ingest/ticket_families.h"

#include <string.h>

typedef struct {
    bool (*load)(Load *load, GError **error);
    bool (*remove_import)(Db *db, ImportId import, GError **error);
} Loader;

static bool remove_tickets(Db *db, ImportId import, GError **error) {
    return state_log_remove_import(db, import, error) &&
           ticket_families_remove_import(db, import, error);
}

/* Sites and links need no removal, because each load replaces all that its path gave before. */
static const Loader LOADERS[KIND_COUNT] = {
    [KIND_SITES] = {load_sites, NULL},
    [KIND_LINKS] = {load_links, NULL},
    [KIND_MAINTENANCE] = {load_maintenance, db_maintenance_remove_import},
    [KIND_TICKETS] = {load_tickets, remove_tickets},
    [KIND_TRAFFIC] = {load_traffic, db_traffic_remove_import},
};

bool ingest_prepare(Db *db, const IngestSettings *settings, RecordKind kind, GError **error) {
    g_autoptr(Transaction) transaction = db_begin_write(db, error);
    return transaction != NULL && db_imports_settle_missing(db, settings->source, kind, error) &&
           db_commit(transaction, error);
}

/* Without this, a file read again in the right zone would stand beside its first, wrong reading. */
static bool remove_misreadings(Load *load, GError **error) {
    const Loader *loader = &LOADERS[load->import.kind];
    g_autoptr(GArray) ids = g_array_new(FALSE, FALSE, sizeof(ImportId));
    if (loader->remove_import == NULL) {
        return true;
    }
    bool ok = db_import_misreadings(load->db, &load->import, ids, error);
    for (guint i = 0; ok && i < ids->len; i++) {
        ok = loader->remove_import(load->db, g_array_index(ids, ImportId, i), error);
    }
    if (ids->len > 0) {
        notices_add(load->notices, SEVERITY_NOTE, "read_again",
                    "was loaded before with other settings; this reading replaces that one.");
    }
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
    if (transaction == NULL || !db_import_begin(load->db, &load->import, error) ||
        !load_open(load, bytes, error) || !remove_misreadings(load, error) ||
        !LOADERS[load->import.kind].load(load, error) || !load_check_rejects(load, error)) {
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

/* Two sheets of a workbook are two exports, and not two readings of one. */
static char *fingerprint_of(Bytes *bytes, const char *sheet, GError **error) {
    g_autofree char *of_file = bytes_fingerprint(bytes, error);
    return of_file != NULL ? g_strjoin(" ", of_file, sheet, NULL) : NULL;
}

bool ingest_inspect_file(Db *db, const IngestSettings *settings, RecordKind kind, const char *path,
                         Inspection *inspection, IngestCounts *counts, Notices *notices,
                         GError **error) {
    g_autofree char *absolute =
        strcmp(path, "-") == 0 ? g_strdup(path) : g_canonicalize_filename(path, NULL);
    g_autofree char *stored_path = g_filename_display_name(absolute);
    g_autofree char *description = ingest_settings_describe(settings, kind, NULL);
    g_autoptr(Notices) found = notices_new();
    g_autoptr(GError) cause = NULL;
    g_autoptr(Bytes) bytes = bytes_open(path, &cause);
    g_autofree char *fingerprint =
        bytes != NULL ? fingerprint_of(bytes, settings->sheet, &cause) : NULL;
    g_auto(Load) load = {.db = db,
                         .settings = settings,
                         .path = path,
                         .import = {.kind = kind,
                                    .source = settings->source,
                                    .path = stored_path,
                                    .fingerprint = fingerprint != NULL ? fingerprint : "",
                                    .settings = description,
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
