#pragma once

#include "core/error.h"
#include "db/connection.h"

/* Held in a g_autoptr, a transaction rolls back when it leaves scope uncommitted. One that is
 * begun within another is stored only if the outer one is. */
typedef struct Transaction Transaction;

MUST_CHECK Transaction *db_begin_write(Db *db, GError **error);
/* Gives all reads within it the same view of the data. */
MUST_CHECK Transaction *db_begin_read(Db *db, GError **error);
MUST_CHECK bool db_commit(Transaction *transaction, GError **error);
void db_end(Transaction *transaction);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Transaction, db_end)
