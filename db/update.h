/* All that a command changes is one transaction, so readers see the database as it was before or
 * as it is after. Transactions begun meanwhile can still be rolled back alone. A change that this
 * program makes outside an update loses its table's checksum until the next. */
#pragma once

#include "core/error.h"
#include "db/connection.h"

/* Migrates, and sets the journal. `journal` is auto, wal or rollback, or NULL for the last one. */
MUST_CHECK bool db_update_prepare(Db *db, const char *journal, GError **error);

/* Fails if the data are damaged. Old tickets are examined only if they will be fitted. */
MUST_CHECK bool db_update_begin(Db *db, bool will_fit, GError **error);

/* If this fails, nothing of the update is stored. */
MUST_CHECK bool db_update_commit(Db *db, GError **error);

/* To be called last. False if part of the data must stay in the -wal file for now. */
bool db_update_settle(Db *db);
