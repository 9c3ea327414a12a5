/* Rows that could not be loaded. */
#pragma once

#include "core/records.h"
#include "db/database.h"

typedef struct {
    ImportId import;
    int64_t line;
    const char *column;
    const char *reason;
    const char *row_text;
} Reject;

MUST_CHECK bool db_reject_add(Db *db, const Reject *reject, GError **error);

/* Drops the rejects of replaced imports, and earlier sightings of this import's rejects. */
MUST_CHECK bool db_rejects_prune(Db *db, ImportId import, GError **error);

/* Counts those of files with data from `since` on. */
MUST_CHECK bool db_rejects_count(Db *db, Instant since, int64_t *count, GError **error);

MUST_CHECK bool db_rejects_remove(Db *db, ImportId import, GError **error);
