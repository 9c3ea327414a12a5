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
    Query query =
        query_begin(db, "DELETE FROM rejects WHERE rowid IN ("
                        " SELECT rejects.rowid FROM imports AS new"
                        "  JOIN imports AS old ON old.id < new.id"
                        "   AND (old.kind, old.source) = (new.kind, new.source)"
                        "  JOIN rejects ON import_id = old.id"
                        " WHERE new.id = ?1 AND (old.status = 'replaced'"
                        "  OR row_text IN (SELECT row_text FROM rejects WHERE import_id = ?1)))");
    bind_int(&query, import);
    return query_run(&query, error);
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
