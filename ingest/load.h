/* One file through the steps: bytes, table, plan, rows, records. */
#pragma once

#include "db/imports.h"
#include "ingest/rows/inspection.h"
#include "ingest/settings/settings.h"
#include "ingest/source/bytes.h"

typedef struct {
    const IngestSettings *settings;
    const char *path;
    Bytes *bytes;
    Inspection *inspection; /* NULL unless the file is being inspected */
} LoadRequest;

/* Stores the file and `import` in one transaction, and fills in the import's id, counts and span.
 * On ERROR_INPUT the file is at fault, and nothing is stored. */
MUST_CHECK bool load_file(Db *db, LoadRequest request, Import *import, Notices *notices,
                          GError **error);
