/* What it takes to undo an import, besides the removal of its tickets and traffic. */
#pragma once

#include "core/records.h"
#include "db/database.h"

/* The site list, links and maintenance are small, so each of their imports first copies them. */
MUST_CHECK bool db_snapshot_take(Db *db, RecordKind kind, ImportId import, GError **error);

/* Goes back to the copy if this was the kind's last import; else removes the import's rows. */
MUST_CHECK bool db_snapshot_undo(Db *db, RecordKind kind, ImportId import, GError **error);

/* Gives the import and all other loads of the very same file, the latest first; none if there is
 * no such import, or it stored nothing. */
MUST_CHECK bool db_undo_find(Db *db, ImportId import, RecordKind *kind, GArray *imports,
                             GError **error);

/* Marks the import undone if it is a standing refusal. */
MUST_CHECK bool db_undo_refusal(Db *db, ImportId import, bool *was_refused, GError **error);

/* Imports that an undoing has marked to be read again. */
typedef struct {
    int64_t overlapping; /* later ones, which may have given the same samples */
    int64_t removed;     /* earlier ones, whose data the undone import had removed */
} UndoCounts;

/* Marks the import undone, and revives those that it replaced. */
MUST_CHECK bool db_undo_finish(Db *db, ImportId import, UndoCounts *counts, GError **error);
