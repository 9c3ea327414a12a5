#include "ingest/ledger/unchanged.h"

#include "db/imports.h"

#include <string.h>
#include <sys/stat.h>

/* File times move in ticks of up to 10 ms, so a write within one can leave them as they were. */
enum { TICK_MICROSECONDS = 12000 };

char *known_stamp(const char *path, const IngestSettings *settings) {
    struct stat status;
    if (strcmp(path, "-") == 0 || stat(path, &status) != 0 || !S_ISREG(status.st_mode)) {
        return NULL;
    }
    const gint64 changed = status.st_ctim.tv_sec * G_USEC_PER_SEC + status.st_ctim.tv_nsec / 1000;
    const gint64 age = g_get_real_time() - changed;
    if (age >= 0 && age < TICK_MICROSECONDS) {
        g_usleep((gulong)(TICK_MICROSECONDS - age));
    }
    return g_strdup_printf("%" G_GINT64_FORMAT " %" G_GINT64_FORMAT " %" G_GINT64_FORMAT " %s",
                           (gint64)status.st_size, (gint64)status.st_mtime, changed,
                           number_exact(settings->max_reject_share).text);
}

char *known_path(const char *path) {
    g_autofree char *absolute =
        strcmp(path, "-") == 0 ? g_strdup(path) : g_canonicalize_filename(path, NULL);
    return g_filename_display_name(absolute);
}

char *known_fingerprint(Bytes *bytes, size_t size, const char *sheet, GError **error) {
    g_autofree char *of_file = bytes_fingerprint(bytes, size, error);
    return of_file != NULL ? g_strjoin(" ", of_file, sheet, NULL) : NULL;
}

LoadOrder *load_order_new(void) {
    return g_array_new(FALSE, FALSE, sizeof(LastImport));
}

/* Judged by the imports' ids, so that it still holds after a run was killed between two files. */
static bool is_overtaken(const LoadOrder *order, const LastImport *file) {
    for (guint i = 0; i < order->len; i++) {
        const LastImport *earlier = &g_array_index(order, LastImport, i);
        if (earlier->id > file->id && earlier->span.start <= file->span.end &&
            file->span.start <= earlier->span.end) {
            return true;
        }
    }
    return false;
}

/* A file that was touched or copied again is still the one that was undone. One that can't be read
 * is left for the load to refuse. */
static bool compare_content(Db *db, Import file, const char *path, const char *sheet,
                            LastImport *last, GError **error) {
    g_autoptr(Bytes) bytes = bytes_open(path, NULL);
    g_autofree char *fingerprint =
        bytes != NULL ? known_fingerprint(bytes, bytes_size(bytes), sheet, NULL) : NULL;
    file.fingerprint = fingerprint;
    return db_import_restamp(db, last->id, &file, &last->is_same, error);
}

bool ingest_if_new(Db *db, const IngestSettings *settings, RecordKind kind, const char *path,
                   LoadOrder *order, FileOutcome *outcome, IngestCounts *counts, Notices *notices,
                   GError **error) {
    g_autofree char *stored_path = known_path(path);
    g_autofree char *stamp = known_stamp(path, settings);
    g_autofree char *description = ingest_settings_describe(settings, kind, NULL);
    const Import file = {.kind = kind,
                         .source = settings->source,
                         .path = stored_path,
                         .settings = description,
                         .stamp = stamp};
    LastImport last;
    if (!db_import_last(db, &file, &last, error)) {
        return false;
    }
    if (last.is_undone && !last.is_same && stamp != NULL &&
        !compare_content(db, file, path, settings->sheet, &last, error)) {
        return false;
    }
    const bool is_known = last.is_same && !settings->reads_all;
    if (is_known && last.is_undone) {
        *outcome = FILE_UNDONE;
        return true;
    }
    *outcome = is_known && !is_overtaken(order, &last) ? FILE_UNCHANGED : FILE_LOADED;
    *counts = (IngestCounts){last.rows, last.rejected};
    if (*outcome == FILE_LOADED &&
        !(ingest_file(db, settings, kind, path, counts, notices, error) &&
          db_import_last(db, &file, &last, error))) {
        return false;
    }
    g_array_append_val(order, last);
    return true;
}
