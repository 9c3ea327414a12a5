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

/* Marks the import undone, and revives those that it replaced. Later files that overlap it may have
 * given the same samples, so they are marked to be read again, and counted. */
MUST_CHECK bool db_undo_finish(Db *db, ImportId import, int64_t *overlapping, GError **error);
