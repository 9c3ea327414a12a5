#include "ingest/ledger/unchanged.h"

#include "ingest/ledger/file_marks.h"

#include <libdeflate.h>

/* A fingerprint misses a change in the middle that keeps the size. Reading a larger file once more
 * would slow its load, so that one is loaded again whenever it is touched. */
#define LARGEST_SUMMED ((size_t)64 << 20)

static bool sum_bytes(Bytes *bytes, int64_t *checksum, GError **error) {
    char buffer[1 << 16];
    uint32_t sum = 0;
    for (size_t offset = 0, count = 1; count > 0; offset += count) {
        if (!bytes_read(bytes, offset, buffer, sizeof buffer, &count, error)) {
            return false;
        }
        sum = libdeflate_crc32(sum, buffer, count);
    }
    *checksum = (int64_t)sum + 1;
    return true;
}

char *unchanged_mark_content(SourceFile *file, const char *sheet, Import *import, GError **error) {
    Bytes *bytes = source_file_bytes(file, error);
    if (bytes == NULL ||
        (bytes_size(bytes) <= LARGEST_SUMMED && !sum_bytes(bytes, &import->checksum, error))) {
        return NULL;
    }
    char *fingerprint = file_fingerprint(bytes, bytes_size(bytes), sheet, error);
    import->fingerprint = fingerprint != NULL ? fingerprint : "";
    return fingerprint;
}

bool unchanged_find_last(Db *db, SourceFile *file, const char *sheet, Import import,
                         LastImport *last, GError **error) {
    if (!db_import_last(db, &import, last, error)) {
        return false;
    }
    ImportId undone = 0;
    if (last->id == 0 && !db_import_undone_copy(db, &import, &undone, error)) {
        return false;
    }
    if ((last->id == 0 && undone == 0) || last->is_same || import.stamp == NULL) {
        return true;
    }
    /* One that can't be read is left for the load to refuse. */
    g_autofree char *fingerprint = unchanged_mark_content(file, sheet, &import, NULL);
    if (fingerprint == NULL || (last->id == 0 && import.checksum == 0)) {
        return true;
    }
    if (last->id != 0) {
        return db_import_restamp(db, last->id, &import, &last->is_same, error);
    }
    const bool ok = db_import_undone_copy(db, &import, &last->id, error);
    last->is_same = last->is_undone = last->id != 0;
    return ok;
}
