#include "ingest/ingest.h"

#include "ingest/layout/input_advice.h"
#include "ingest/ledger/file_marks.h"
#include "ingest/ledger/unchanged.h"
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
    g_autofree char *fingerprint =
        unchanged_mark_content(file, request.settings->sheet, &import, &cause);
    request.path = source_file_path(file);
    request.bytes = fingerprint != NULL ? source_file_bytes(file, NULL) : NULL;
    if (fingerprint != NULL && load_file(db, request, &import, notices, &cause)) {
        *counts = (IngestCounts){import.rows, import.rejected};
        if (import.rejected > 0) {
            input_reword_notices(request.bytes, request.settings, notices);
        }
        return true;
    }
    if (error_is(cause, ERROR_INPUT)) {
        if (request.bytes != NULL) {
            input_advise_refusal(request.bytes, import.kind, request.settings, cause);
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

bool ingest_if_new(Db *db, const IngestSettings *settings, RecordKind kind, SourceFile *file,
                   ImportId *last_list, FileOutcome *outcome, IngestCounts *counts,
                   Notices *notices, GError **error) {
    g_auto(Arrival) arrival = arrival_new(settings, kind, source_file_path(file));
    LastImport last;
    if (!unchanged_find_last(db, file, settings->sheet, arrival.import, &last, error)) {
        return false;
    }
    const bool is_known = last.is_same && !settings->reads_all;
    *outcome = is_known && last.is_undone         ? FILE_UNDONE
               : is_known && last.id > *last_list ? FILE_UNCHANGED
                                                  : FILE_LOADED;
    *counts = (IngestCounts){last.rows, last.rejected};
    if (*outcome == FILE_LOADED && !(load_or_refuse(db, file, (LoadRequest){.settings = settings},
                                                    arrival.import, counts, notices, error) &&
                                     db_import_last(db, &arrival.import, &last, error))) {
        return false;
    }
    if ((kind == KIND_SITES || kind == KIND_LINKS) && *outcome != FILE_UNDONE) {
        *last_list = last.id;
    }
    return true;
}
