#include "db/rejects.h"

#include "db/query.h"

bool db_reject_add(Db *db, const Reject *reject, GError **error) {
    Query query = query_begin(db, "INSERT INTO rejects VALUES (?, ?, ?, ?, ?)");
    bind_int(&query, reject->import);
    bind_int(&query, reject->line);
    bind_text(&query, reject->column);
    bind_text(&query, reject->reason);
    bind_text(&query, reject->row_text);
    return query_run(&query, error);
}

bool db_rejects_prune(Db *db, ImportId import, GError **error) {
    static const char *const STEPS[] = {
        "DELETE FROM rejects WHERE import_id IN (SELECT id FROM imports"
        " WHERE path = (SELECT path FROM imports WHERE id = ?1) AND replaced_by = ?1)",
        "DELETE FROM rejects WHERE rowid IN (SELECT seen.rowid"
        " FROM (SELECT DISTINCT substr(row_text, 1, 64) AS head FROM rejects WHERE import_id = ?1)"
        " CROSS JOIN rejects AS seen ON substr(seen.row_text, 1, 64) = head"
        " CROSS JOIN imports AS old ON old.id = seen.import_id WHERE old.id < ?1"
        "  AND (kind, source) = (SELECT kind, source FROM imports WHERE id = ?1)"
        "  AND +row_text IN (SELECT row_text FROM rejects WHERE import_id = ?1))"};
    return db_run_steps(db, STEPS, G_N_ELEMENTS(STEPS), import, NULL, error);
}

bool db_rejects_count(Db *db, Instant since, int64_t *count, GError **error) {
    Query query = query_begin(db, "SELECT count(*) FROM rejects JOIN imports ON id = import_id"
                                  " WHERE ifnull(last_time >= ?, 1)");
    bind_int(&query, since);
    return query_int(&query, count, error);
}

bool db_rejects_remove(Db *db, ImportId import, GError **error) {
    Query query = query_begin(db, "DELETE FROM rejects WHERE import_id = ?");
    bind_int(&query, import);
    return query_run(&query, error);
}
