/* Taking an import back. */
#pragma once

#include "core/records.h"
#include "db/database.h"

/* Removes the import's data; what they had replaced counts again. Needs a transaction. */
MUST_CHECK bool ingest_remove(Db *db, RecordKind kind, ImportId import, GError **error);

/* Undoes the import, and all other loads of the very same file, in one transaction. `overlapping`
 * counts the later files that the next ingest will read again. */
MUST_CHECK bool ingest_undo(Db *db, ImportId import, int64_t *overlapping, GError **error);
