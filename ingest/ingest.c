#include "ingest/ingest.h"

#include "ingest/layout/input_advice.h"
#include "ingest/ledger/file_marks.h"
#include "ingest/load.h"

bool ingest_prepare(Db *db, const IngestSettings *settings, RecordKind kind, GError **error) {
    g_autoptr(Transaction) transaction = db_begin_write(db, error);
    return transaction != NULL && db_imports_settle_missing(db, settings->source, kind, error) &&
           db_commit(transaction, error);
}

/* A file's import before it is loaded, with the text that it points to. */
typedef struct {
    Import import;
    char *path;
    char *stamp;
    char *settings;
} Arrival;

static Arrival arrival_new(const IngestSettings *settings, RecordKind kind, const char *path) {
    Arrival arrival = {.path = file_path(path),
                       .stamp = file_stamp(path, settings),
                       .settings = ingest_settings_describe(settings, kind, NULL)};
    arrival.import = (Import){.kind = kind,
                              .source = settings->source,
                              .path = arrival.path,
                              .fingerprint = "",
                              .settings = arrival.settings,
                              .stamp = arrival.stamp,
                              .loaded_at = settings->now,
                              .span = SPAN_NONE};
    return arrival;
}

static void arrival_clear(Arrival *arrival) {
    g_free(arrival->path);
    g_free(arrival->stamp);
    g_free(arrival->settings);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Arrival, arrival_clear)

/* Always fails: with the refusal once it is recorded, or else with the reason why it is not. */
static bool refuse(Db *db, Import *import, const SourceFile *file, const GError *cause,
                   GError **error) {
    g_autofree char *name = g_filename_display_name(source_file_name(file));
    g_autofree char *reason = g_strdup_printf("%s: %s", name, cause->message);
    g_autoptr(Transaction) transaction = db_begin_write(db, error);
    return transaction != NULL && db_import_refuse(db, import, reason, error) &&
           db_commit(transaction, error) && error_set(error, ERROR_INPUT, "%s", reason);
}

static bool load_or_refuse(Db *db, SourceFile *file, LoadRequest request, Import import,
                           IngestCounts *counts, Notices *notices, GError **error) {
    g_autoptr(GError) cause = NULL;
    Bytes *bytes = source_file_bytes(file, &cause);
    g_autofree char *fingerprint =
        bytes != NULL ? file_fingerprint(bytes, bytes_size(bytes), request.settings->sheet, &cause)
                      : NULL;
    request.path = source_file_path(file);
    request.bytes = bytes;
    import.fingerprint = fingerprint != NULL ? fingerprint : "";
    if (fingerprint != NULL && load_file(db, request, &import, notices, &cause)) {
        *counts = (IngestCounts){import.rows, import.rejected};
        if (import.rejected > 0) {
            input_reword_notices(bytes, request.settings, notices);
        }
        return true;
    }
    if (error_is(cause, ERROR_INPUT)) {
        if (bytes != NULL) {
            input_advise_refusal(bytes, import.kind, request.settings, cause);
        }
        return refuse(db, &import, file, cause, error);
    }
    g_propagate_prefixed_error(error, g_steal_pointer(&cause), "%s: ", source_file_name(file));
    return false;
}

bool ingest_inspect_file(Db *db, const IngestSettings *settings, RecordKind kind, SourceFile *file,
                         Inspection *inspection, IngestCounts *counts, Notices *notices,
                         GError **error) {
    g_auto(Arrival) arrival = arrival_new(settings, kind, source_file_path(file));
    return load_or_refuse(db, file, (LoadRequest){settings, .inspection = inspection},
                          arrival.import, counts, notices, error);
}

/* A member that was undone stays so while others are added to its archive. */
static bool keep_member_undone(Db *db, const IngestSettings *settings, SourceFile *file,
                               Import import, LastImport *last, FileOutcome *outcome,
                               GError **error) {
    if (*outcome != FILE_LOADED || !last->is_undone || settings->reads_all ||
        !source_file_is_member(file) || import.stamp == NULL) {
        return true;
    }
    Bytes *bytes = source_file_bytes(file, NULL);
    g_autofree char *fingerprint =
        bytes != NULL ? file_fingerprint(bytes, bytes_size(bytes), settings->sheet, NULL) : NULL;
    import.fingerprint = fingerprint;
    const bool ok = db_import_restamp(db, last->id, &import, &last->is_same, error);
    *outcome = last->is_same ? FILE_UNDONE : FILE_LOADED;
    return ok;
}

bool ingest_if_new(Db *db, const IngestSettings *settings, RecordKind kind, SourceFile *file,
                   LoadOrder *order, FileOutcome *outcome, IngestCounts *counts, Notices *notices,
                   GError **error) {
    const char *path = source_file_path(file);
    g_auto(Arrival) arrival = arrival_new(settings, kind, path);
    LastImport last;
    if (!unchanged_judge(db, &arrival.import, path, settings, order, outcome, &last, error) ||
        !keep_member_undone(db, settings, file, arrival.import, &last, outcome, error)) {
        return false;
    }
    *counts = (IngestCounts){last.rows, last.rejected};
    if (*outcome == FILE_LOADED && !(load_or_refuse(db, file, (LoadRequest){.settings = settings},
                                                    arrival.import, counts, notices, error) &&
                                     db_import_last(db, &arrival.import, &last, error))) {
        return false;
    }
    g_array_append_vals(order, &last, *outcome == FILE_UNDONE ? 0 : 1);
    return true;
}
