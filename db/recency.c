#include "db/recency.h"

#include "db/query.h"

int recency_compare(Recency a, Recency b) {
    const int64_t lead = a.reach != b.reach       ? a.reach - b.reach
                         : a.arrival != b.arrival ? a.arrival - b.arrival
                                                  : a.import - b.import;
    return (lead > 0) - (lead < 0);
}

#define SAME_CONTENT                                                                               \
    "old.fingerprint = new.fingerprint AND old.id < new.id"                                        \
    " AND (old.kind, old.source) = (new.kind, new.source)"                                         \
    " AND ifnull(old.checksum = new.checksum, 1)"

bool db_recency_set(Db *db, ImportId import, Instant reach, GError **error) {
    static const char *const STEPS[] = {
        /* A file that was moved or copied is no news; one that went back to what it said is. */
        "UPDATE imports AS new SET reach = ?2, arrival = ifnull(("
        " SELECT arrival FROM imports AS old WHERE " SAME_CONTENT
        "  AND status IN ('loaded', 'replaced', 'removed')"
        "  AND NOT (old.path = new.path AND EXISTS (SELECT 1 FROM imports WHERE path = new.path"
        "   AND id > old.id AND id < new.id AND (kind, source) = (new.kind, new.source)"
        "   AND status IN ('loaded', 'replaced', 'removed')))"
        " ORDER BY id DESC LIMIT 1), id) WHERE id = ?1",
        /* Format 1 did not record the reach, so that of its imports is an estimate. */
        "UPDATE imports AS old SET reach = ?2 FROM imports AS new WHERE new.id = ?1"
        " AND " SAME_CONTENT " AND old.settings = new.settings AND old.run_id IS NULL"};
    bool ok = true;
    for (size_t i = 0; ok && i < G_N_ELEMENTS(STEPS); i++) {
        Query query = query_begin(db, STEPS[i]);
        bind_int(&query, import);
        bind_int(&query, reach);
        ok = query_run(&query, error);
    }
    return ok;
}

bool db_recency_read(Db *db, ImportId import, Recency *recency, GError **error) {
    Query query = query_begin(db, "SELECT reach, arrival FROM imports WHERE id = ?");
    bind_int(&query, import);
    *recency = (Recency){.import = import};
    if (query_next(&query)) {
        recency->reach = column_int(&query);
        recency->arrival = column_int(&query);
    }
    return query_finish(&query, error);
}

bool db_recency_warn(Db *db, ImportId import, ImportId winner, Notices *notices, GError **error) {
    Query query = query_begin(
        db, "SELECT 'warning', 'older_export', format('differs from import %d (%s), which came"
            " earlier but reaches further in time, and so still counts. If this file corrects that"
            " one, add to it that export''s latest row.',"
            "  winner.id, winner.path)"
            " FROM imports AS own, imports AS winner WHERE own.id = ? AND winner.id = ?"
            "  AND own.arrival = own.id AND own.run_id IS NOT winner.run_id");
    bind_int(&query, import);
    bind_int(&query, winner);
    return query_notices(&query, notices, error);
}
