#include "ingest/ledger/unchanged.h"

#include "ingest/ledger/file_marks.h"

#include <string.h>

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
        bytes != NULL ? file_fingerprint(bytes, bytes_size(bytes), sheet, NULL) : NULL;
    file.fingerprint = fingerprint;
    return db_import_restamp(db, last->id, &file, &last->is_same, error);
}

bool unchanged_judge(Db *db, const Import *file, const char *path, const IngestSettings *settings,
                     const LoadOrder *order, FileOutcome *outcome, LastImport *last,
                     GError **error) {
    if (!db_import_last(db, file, last, error) ||
        (last->is_undone && !last->is_same && file->stamp != NULL &&
         !compare_content(db, *file, path, settings->sheet, last, error))) {
        return false;
    }
    const bool is_known = last->is_same && !settings->reads_all;
    *outcome = is_known && last->is_undone              ? FILE_UNDONE
               : is_known && !is_overtaken(order, last) ? FILE_UNCHANGED
                                                        : FILE_LOADED;
    return true;
}
