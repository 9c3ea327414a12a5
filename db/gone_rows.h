/* Tickets that have gone from a file. They still count, and get an entry of their own among the
 * imports, so that one undo removes these rows and no others. */
#pragma once

#include "core/notice.h"
#include "core/records.h"
#include "db/database.h"

/* Marks the rows that earlier versions of the import's file had between rows that it repeats. */
MUST_CHECK bool db_gone_rows_note(Db *db, ImportId import, GError **error);

/* Warns of those that reach `since`. */
MUST_CHECK bool db_gone_rows_warn(Db *db, Instant since, Notices *notices, GError **error);

/* Deletes an entry's rows, and marks it undone. `members` is as in tickets.h. */
MUST_CHECK bool db_gone_rows_remove(Db *db, ImportId entry, GArray *members, GError **error);
