/* Passing over files that were loaded before, without opening them. */
#pragma once

#include "ingest/ingest.h"
#include "ingest/source/bytes.h"

/* What the file system says of a file, which changes whenever the file does; NULL for a pipe or
 * a file that is not there. */
char *known_stamp(const char *path, const IngestSettings *settings);

/* The path as imports record it. */
char *known_path(const char *path);

/* Of the first `size` bytes. Two sheets of a workbook are two exports, and not two readings of one.
 */
char *known_fingerprint(Bytes *bytes, size_t size, const char *sheet, GError **error);

/* The files of one source and kind that came before in this run. */
typedef GArray LoadOrder;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LoadOrder, g_array_unref)

LoadOrder *load_order_new(void);

typedef enum { FILE_LOADED, FILE_UNCHANGED, FILE_UNDONE } FileOutcome;

/* As ingest_file, unless this very file was loaded with these settings, or undone. A later file
 * wins over an earlier one, so it is also read again if an earlier one that overlaps it was. */
MUST_CHECK bool ingest_if_new(Db *db, const IngestSettings *settings, RecordKind kind,
                              const char *path, LoadOrder *order, FileOutcome *outcome,
                              IngestCounts *counts, Notices *notices, GError **error);
