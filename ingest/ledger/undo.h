/* Taking an import back. */
#pragma once

#include "core/records.h"
#include "db/undo.h"

/* Removes the import's data; what they had replaced counts again. Needs a transaction. */
MUST_CHECK bool ingest_remove(Db *db, RecordKind kind, ImportId import, GError **error);

/* Undoes the import, and all other loads of the very same file, in one transaction. A refusal is
 * undone too, which ends its warning. */
MUST_CHECK bool ingest_undo(Db *db, ImportId import, UndoCounts *counts, GError **error);

/* The same for an entry whose status is `gone`. */
MUST_CHECK bool ingest_undo_gone_rows(Db *db, ImportId entry, GError **error);
