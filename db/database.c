#include "db/database.h"

#include "db/checksums.h"
#include "db/journal.h"
#include "db/query.h"
#include "db/row_sum.h"
#include "db/schema.h"

#include <unistd.h>

static void finalize_statement(gpointer statement) {
    (void)sqlite3_finalize(statement);
}

/* `name` is what SQLite opens, and `path` what messages call it. */
static Db *connect_to(const char *name, const char *path, int flags, GError **error) {
    g_autoptr(Db) db = g_new0(Db, 1);
    db->path = g_strdup(path);
    db->descriptor = -1;
    db->statements = g_hash_table_new_full(NULL, NULL, NULL, finalize_statement);
    db->changed_parts = g_hash_table_new(NULL, NULL);
    /* Counting memory takes a lock at each allocation. After the first use these have no effect. */
    (void)sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0);
    /* Each temporary table would begin by touching twenty fresh pages. */
    (void)sqlite3_config(SQLITE_CONFIG_PAGECACHE, NULL, 0, 0);
    const int status = sqlite3_open_v2(name, &db->handle, flags | SQLITE_OPEN_NOMUTEX, NULL);
    db->bulk = bulk_new(db->handle);
    if (status != SQLITE_OK) {
        const int cause = sqlite3_system_errno(db->handle);
        g_set_error(error, OUTSCORE_ERROR, ERROR_DATABASE,
                    "%s: can't open the database: %s; name another with --db", path,
                    cause != 0 ? g_strerror(cause) : sqlite3_errmsg(db->handle));
        return NULL;
    }
    return g_steal_pointer(&db);
}

static bool configure(Db *db, GError **error) {
    return row_sum_define(db, error) &&
           db_execute(db,
                      "PRAGMA foreign_keys = ON; PRAGMA cache_size = -16000;"
                      "PRAGMA journal_size_limit = 0",
                      error);
}

static bool require_file(const char *path, GError **error) {
    return g_file_test(path, G_FILE_TEST_EXISTS) ||
           error_set(error, ERROR_DATABASE,
                     "%s: no such database; run `outscore ingest` first, or name one with --db",
                     path);
}

/* Takes the connection, and closes it on failure. */
static Db *greet(Db *connection, Seconds patience, GError **error) {
    g_autoptr(Db) db = connection;
    int64_t format = 0;
    if (db == NULL) {
        return NULL;
    }
    db_set_patience(db, (double)patience);
    if (journal_has_files(db)) {
        journal_keep_files(db);
    }
    /* Takes effect in a new file only. Large pages waste less room around traffic blocks. */
    return db_execute(db, "PRAGMA page_size = 16384", error) &&
                   schema_read_format(db, &format, error) && configure(db, error)
               ? g_steal_pointer(&db)
               : NULL;
}

Db *db_connect_to_write(const char *path, DbMode mode, Seconds patience, GError **error) {
    if (mode == DB_MUST_EXIST && !require_file(path, error)) {
        return NULL;
    }
    const int flags = SQLITE_OPEN_READWRITE | (mode == DB_MUST_EXIST ? 0 : SQLITE_OPEN_CREATE);
    return greet(connect_to(path, path, flags, error), patience, error);
}

Db *db_connect_to_read(const char *path, Seconds patience, GError **error) {
    struct stat status;
    if (stat(path, &status) != 0 || !journal_is_needless(path)) {
        /* What a killed run left may have to be undone first, which takes a writer's rights. */
        return db_connect_to_write(path, DB_MUST_EXIST, patience, error);
    }
    g_autofree char *escaped = g_uri_escape_string(path, NULL, FALSE);
    g_autofree char *uri = g_strconcat("file:", escaped, "?immutable=1", NULL);
    Db *db = connect_to(uri, path, SQLITE_OPEN_READONLY | SQLITE_OPEN_URI, error);
    if (db != NULL) {
        db->is_unlocked = true;
        db->at_opening = status;
    }
    return greet(db, patience, error);
}

void db_set_patience(Db *db, double seconds) {
    db->patience = seconds;
    (void)sqlite3_busy_timeout(db->handle, (int)MIN(seconds * 1000, G_MAXINT));
}

Db *db_copy(Db *db, const char *path, GError **error) {
    g_autoptr(Db) copy = connect_to(path, db->path, SQLITE_OPEN_READWRITE, error);
    if (copy == NULL) {
        return NULL;
    }
    sqlite3_backup *backup = sqlite3_backup_init(copy->handle, "main", db->handle, "main");
    /* In one step, or it would start again at each change. */
    const int status = backup != NULL ? sqlite3_backup_step(backup, -1) : SQLITE_NOMEM;
    (void)sqlite3_backup_finish(backup);
    if (status != SQLITE_DONE) {
        g_set_error(error, OUTSCORE_ERROR, ERROR_DATABASE, "%s: can't be copied: %s", db->path,
                    sqlite3_errstr(status));
        return NULL;
    }
    return db_is_unchanged(db, error) && configure(copy, error) ? g_steal_pointer(&copy) : NULL;
}

static bool migrate_at_once(Db *db) {
    const double patience = db->patience;
    db_set_patience(db, 0);
    const bool ok = schema_prepare(db, NULL) && journal_choose(db, NULL);
    db_set_patience(db, patience);
    return ok;
}

bool db_make_readable(Db *db, bool may_change_file, GError **error) {
    int64_t format = 0;
    if (!schema_read_format(db, &format, error)) {
        return false;
    }
    if (format == schema_current_format() || (may_change_file && migrate_at_once(db))) {
        return true;
    }
    g_autoptr(Db) copy = db_copy(db, "", error);
    if (copy == NULL || !schema_prepare(copy, error)) {
        return false;
    }
    const Db original = *db;
    *db = *copy;
    *copy = original;
    return true;
}

bool db_verify(Db *db, GError **error) {
    g_autoptr(Transaction) transaction = db_begin_read(db, error);
    return transaction != NULL && checksums_verify(db, CHECKSUMS_ALL, error);
}

Db *db_open(const char *path, DbMode mode, GError **error) {
    g_autoptr(Db) db = mode == DB_MUST_EXIST
                           ? db_connect_to_read(path, DB_USUAL_PATIENCE, error)
                           : db_connect_to_write(path, mode, DB_USUAL_PATIENCE, error);
    return db != NULL && db_make_readable(db, true, error) && db_verify(db, error)
               ? g_steal_pointer(&db)
               : NULL;
}

void db_close(Db *db) {
    if (db != NULL) {
        bulk_free(db->bulk);
        g_hash_table_unref(db->statements);
        g_hash_table_unref(db->changed_parts);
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
