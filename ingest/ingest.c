#include "ingest/ingest.h"

#include "db/maintenance.h"
#include "db/rejects.h"
#include "db/tickets.h"
#include "db/undo.h"
#include "ingest/ledger/superseded.h"
#include "ingest/ledger/unchanged.h"
#include "ingest/load_summary.h"
#include "ingest/loaders.h"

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

static bool review_earlier_imports(const Load *load, GError **error) {
    switch (load->import.kind) {
    case KIND_SITES:
        return db_imports_split_again(load->db, load->import.id, error);
    case KIND_MAINTENANCE:
        return db_maintenance_note_gone(load->db, load->import.id, error);
    case KIND_TICKETS:
        return db_tickets_note_gone(load->db, load->import.id, error);
    default:
        return true;
    }
}

static bool read_rows(Load *load, Bytes *bytes, const GArray *held, GError **error) {
    return note_open_end(load, bytes, error) && db_import_begin(load->db, &load->import, error) &&
           load_open(load, bytes, error) && superseded_remove(load, bytes, held, error) &&
           db_snapshot_take(load->db, load->import.kind, load->import.id, error) &&
           LOADERS[load->import.kind](load, error) && load_check_rejects(load, error);
}

static bool finish(Load *load, GError **error) {
    finish_notices(load);
    load->import.date_order = load->conventions.date_order;
    return db_import_finish(load->db, &load->import, load->notices, error) &&
           db_rejects_prune(load->db, load->import.id, error) &&
           review_earlier_imports(load, error);
}

/* Which earlier readings the file holds is known only once it is read. But they must go before it
 * is, because a sample that it repeats stays with them. So then it is read a second time. */
static bool load_bytes(Load *load, Bytes *bytes, GError **error) {
    const Load unread = *load;
    g_autoptr(GArray) held = g_array_new(FALSE, FALSE, sizeof(ImportId));
    g_autoptr(Transaction) transaction = db_begin_write(load->db, error);
    if (transaction == NULL || !read_rows(load, bytes, held, error) ||
        !superseded_find_held(load, held, error)) {
        return false;
    }
    if (held->len > 0) {
        g_clear_pointer(&transaction, db_end);
        load_clear(load);
        *load = unread;
        g_ptr_array_set_size(load->notices, 0);
        transaction = db_begin_write(load->db, error);
        if (transaction == NULL || !read_rows(load, bytes, held, error)) {
            return false;
        }
    }
    return finish(load, error) && db_commit(transaction, error);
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
        bytes != NULL ? known_fingerprint(bytes, bytes_size(bytes), settings->sheet, &cause) : NULL;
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
                         .filtered_span = SPAN_NONE,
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
