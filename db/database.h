/* The SQLite store: opening it, and its settings. */
#pragma once

#include "core/instant.h"
#include "db/transaction.h"

#define DB_USUAL_PATIENCE ((Seconds)30)

typedef enum { DB_MUST_EXIST, DB_CREATE_IF_MISSING } DbMode;

/* Connects, makes it readable, and verifies it. A command that writes goes through update.h. */
MUST_CHECK Db *db_open(const char *path, DbMode mode, GError **error);

/* These change nothing. A file that is not ours, or is of a newer format, is refused. */
MUST_CHECK Db *db_connect_to_read(const char *path, Seconds patience, GError **error);
MUST_CHECK Db *db_connect_to_write(const char *path, DbMode mode, Seconds patience, GError **error);

/* How long to wait for another program that has the file locked. */
void db_set_patience(Db *db, double seconds);

/* Migrates an older format: in the file, if that is allowed and possible at once, or else in a
 * temporary copy, which is then read in its place. */
MUST_CHECK bool db_make_readable(Db *db, bool may_change_file, GError **error);

/* Fails if a table that figures are made from is damaged. */
MUST_CHECK bool db_verify(Db *db, GError **error);

/* Copies one state of the database over the file; "" is a temporary one. Returns that, open. */
MUST_CHECK Db *db_copy(Db *db, const char *path, GError **error);

void db_close(Db *db);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Db, db_close)

const char *db_path(const Db *db);

/* Asks the system to begin writing out what is there, so that the commit has less to wait for. */
void db_start_writeback(Db *db);

/* `value` is set to NULL when there is no such setting. */
MUST_CHECK bool db_get_setting(Db *db, const char *name, char **value, GError **error);
MUST_CHECK bool db_set_setting(Db *db, const char *name, const char *value, GError **error);
