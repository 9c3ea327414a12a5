/* The SQLite store: opening it, and its settings. */
#pragma once

#include "core/instant.h"
#include "db/transaction.h"

#define DB_USUAL_PATIENCE ((Seconds)30)

typedef enum { DB_MUST_EXIST, DB_CREATE_IF_MISSING } DbMode;

/* A file that is not ours, or is of a newer format, is refused untouched. */
MUST_CHECK Db *db_open(const char *path, DbMode mode, GError **error);
/* The same, and says how long to wait for another program that has the file locked. */
MUST_CHECK Db *db_open_patiently(const char *path, DbMode mode, Seconds patience, GError **error);
void db_close(Db *db);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Db, db_close)

const char *db_path(const Db *db);

/* Asks the system to begin writing out what is there, so that the commit has less to wait for. */
void db_start_writeback(Db *db);

/* `value` is set to NULL when there is no such setting. */
MUST_CHECK bool db_get_setting(Db *db, const char *name, char **value, GError **error);
MUST_CHECK bool db_set_setting(Db *db, const char *name, const char *value, GError **error);
