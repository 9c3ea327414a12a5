/* How changes reach the file. A write-ahead log lets others read meanwhile, but needs memory that
 * all of them share; a rollback journal works anywhere. For this folder only. */
#pragma once

#include "core/error.h"
#include "db/connection.h"

/* Whether the file is meant to have a log that this process can't share in, and is whole without
 * it: a read-only copy, say. It must be asked before the file is opened. */
bool journal_is_needless(const char *path);

/* SQLite removes the log's two files as it closes. A reader who can't make them anew needs them. */
void journal_keep_files(Db *db);
bool journal_has_files(const Db *db);

/* Takes the log unless the setting `journal`, or else the file system, speaks against it. */
MUST_CHECK bool journal_choose(Db *db, GError **error);

/* Moves the log into the database and empties it. False if a reader or a full disk prevents it. */
bool journal_fold(Db *db);
