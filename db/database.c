#include "db/database.h"

#include "db/query.h"
#include "db/schema.h"

#include <unistd.h>

static void finalize_statement(gpointer statement) {
    (void)sqlite3_finalize(statement);
}

Db *db_open(const char *path, DbMode mode, GError **error) {
    return db_open_patiently(path, mode, DB_USUAL_PATIENCE, error);
}

Db *db_open_patiently(const char *path, DbMode mode, Seconds patience, GError **error) {
    if (mode == DB_MUST_EXIST && !g_file_test(path, G_FILE_TEST_EXISTS)) {
        g_set_error(error, OUTSCORE_ERROR, ERROR_DATABASE,
                    "%s: no such database; run `outscore ingest` first, or name one with --db",
                    path);
        return NULL;
    }
    g_autoptr(Db) db = g_new0(Db, 1);
    db->path = g_strdup(path);
    db->descriptor = -1;
    db->statements = g_hash_table_new_full(NULL, NULL, NULL, finalize_statement);
    /* Counting memory takes a lock at each allocation. This fails harmlessly after the first use.
     */
    (void)sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0);
    const int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX |
                      (mode == DB_CREATE_IF_MISSING ? SQLITE_OPEN_CREATE : 0);
    if (sqlite3_open_v2(path, &db->handle, flags, NULL) != SQLITE_OK ||
        sqlite3_busy_timeout(db->handle, (int)MIN(patience * 1000, G_MAXINT)) != SQLITE_OK) {
        const int cause = sqlite3_system_errno(db->handle);
        g_set_error(error, OUTSCORE_ERROR, ERROR_DATABASE,
                    "%s: can't open the database: %s; name another with --db", path,
                    cause != 0 ? g_strerror(cause) : sqlite3_errmsg(db->handle));
        return NULL;
    }
    if (!db_execute(db, "PRAGMA foreign_keys = ON", error) || !schema_prepare(db, error) ||
        !db_execute(db, "PRAGMA cache_size = -16000", error)) {
        return NULL;
    }
    return g_steal_pointer(&db);
}

void db_close(Db *db) {
    if (db != NULL) {
        g_hash_table_unref(db->statements);
        (void)sqlite3_close(db->handle);
        if (db->descriptor >= 0) {
            (void)close(db->descriptor);
        }
        g_free(db->path);
        g_free(db);
    }
}

const char *db_path(const Db *db) {
    return db->path;
}

bool db_get_setting(Db *db, const char *name, char **value, GError **error) {
    Query query = query_begin(db, "SELECT value FROM settings WHERE name = ?");
    bind_text(&query, name);
    *value = query_next(&query) ? g_strdup(column_text(&query)) : NULL;
    return query_finish(&query, error);
}

bool db_set_setting(Db *db, const char *name, const char *value, GError **error) {
    Query query = query_begin(db, "INSERT INTO settings VALUES (?1, ?2) ON CONFLICT DO UPDATE SET "
                                  "value = ?2 WHERE value <> ?2");
    bind_text(&query, name);
    bind_text(&query, value);
    return query_run(&query, error);
}
