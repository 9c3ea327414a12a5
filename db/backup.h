#pragma once

#include "db/database.h"

/* Writes one state of the database to a single file, which any tool reads even in a read-only
 * folder. An earlier backup there is replaced, but only by a whole and sound one. */
MUST_CHECK bool db_backup(Db *db, const char *path, GError **error);
