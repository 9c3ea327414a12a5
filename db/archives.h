/* What archives of several exports were found to hold. */
#pragma once

#include "db/database.h"

typedef struct {
    const char *path; /* as imports record it */
    const char *stamp;
} ArchiveKey;

/* Whether the file is known as it now is. If so, `names` gets its exports, or none if it was
 * loaded as one. */
MUST_CHECK bool db_archive_recall(Db *db, ArchiveKey file, bool *is_known, GPtrArray *names,
                                  GError **error);

/* Takes the place of what was known. Refusals of what the file used to hold are settled. */
MUST_CHECK bool db_archive_store(Db *db, ArchiveKey file, const GPtrArray *names, GError **error);
