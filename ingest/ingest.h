/* The first stage: files into the database. */
#pragma once

#include "core/notice.h"
#include "core/records.h"
#include "db/database.h"
#include "ingest/rows/inspection.h"
#include "ingest/settings/settings.h"
#include "ingest/source/source_file.h"

/* Call once for each source and kind before its files: forgets refused files that are gone. */
MUST_CHECK bool ingest_prepare(Db *db, const IngestSettings *settings, RecordKind kind,
                               GError **error);

typedef struct {
    int64_t rows;
    int64_t rejected;
} IngestCounts;

typedef enum { FILE_LOADED, FILE_UNCHANGED, FILE_UNDONE } FileOutcome;

/* Loads a file in one transaction, unless it is unchanged. On ERROR_INPUT nothing is stored but the
 * refusal itself, and other files may still load.
 *
 * Site lists and links have no times to go by, so the one that is named last wins, and is read
 * again after any other. `last_list` keeps track of that: it starts as 0 for each source and kind.
 */
MUST_CHECK bool ingest_if_new(Db *db, const IngestSettings *settings, RecordKind kind,
                              SourceFile *file, ImportId *last_list, FileOutcome *outcome,
                              IngestCounts *counts, Notices *notices, GError **error);

/* Loads it in any case, and fills in what was detected: as far as it got, if the file is refused.
 */
MUST_CHECK bool ingest_inspect_file(Db *db, const IngestSettings *settings, RecordKind kind,
                                    SourceFile *file, Inspection *inspection, IngestCounts *counts,
                                    Notices *notices, GError **error);
