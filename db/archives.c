#include "db/archives.h"

#include "db/query.h"

bool db_archive_recall(Db *db, ArchiveKey file, bool *is_known, GPtrArray *names, GError **error) {
    Query query = query_begin(
        db, "SELECT name FROM archive_members WHERE archive = ?1 AND stamp = ?2"
            " UNION SELECT '' FROM imports WHERE path = ?1 AND stamp = ?2 AND error IS NULL"
            " ORDER BY 1");
    bind_text(&query, file.path);
    bind_text(&query, file.stamp);
    for (*is_known = false; query_next(&query); *is_known = true) {
        const char *name = column_text(&query);
        if (name[0] != '\0') {
            g_ptr_array_add(names, g_strdup(name));
        }
    }
    return query_finish(&query, error);
}

static bool run_on(Db *db, const char *sql, const char *path, GError **error) {
    Query query = query_begin(db, sql);
    bind_text(&query, path);
    return query_run(&query, error);
}

static bool replace(Db *db, ArchiveKey file, const GPtrArray *names, GError **error) {
    g_autoptr(Transaction) transaction = db_begin_write(db, error);
    /* '0' comes right after '/'. */
    bool ok =
        transaction != NULL &&
        run_on(db, "DELETE FROM archive_members WHERE archive = ?", file.path, error) &&
        run_on(db,
               "UPDATE imports SET status = 'settled' WHERE status = 'refused'"
               " AND (path = ?1 OR path BETWEEN ?1 || '/' AND ?1 || '0' AND path <> ?1 || '0')",
               file.path, error);
    for (guint i = 0; ok && i < names->len; i++) {
        Query query = query_begin(db, "INSERT INTO archive_members VALUES (?, ?, ?)");
        bind_text(&query, file.path);
        bind_text(&query, g_ptr_array_index(names, i));
        bind_text(&query, file.stamp);
        ok = query_run(&query, error);
    }
    return ok && db_commit(transaction, error);
}

bool db_archive_store(Db *db, ArchiveKey file, const GPtrArray *names, GError **error) {
    int64_t was_archive = 0;
    Query query = query_begin(db, "SELECT 1 FROM archive_members WHERE archive = ? LIMIT 1");
    bind_text(&query, file.path);
    return query_int(&query, &was_archive, error) &&
           ((names->len == 0 && !was_archive) || replace(db, file, names, error));
}
