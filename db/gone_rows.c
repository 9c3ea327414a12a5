#include "db/gone_rows.h"

#include "db/query.h"
#include "db/recency_sql.h"

// clang-format off
/* The earlier versions, `old`, of the file of import ?1, `new`. */
#define EARLIER_VERSIONS                                                                           \
    "SELECT old.id FROM imports AS new JOIN imports AS old USING (path, kind, source, settings)"   \
    " WHERE new.id = ?1 AND path <> '-' AND old.id < new.id"                                       \
    " AND old.status IN ('loaded', 'replaced') AND (" RECENCY("old") ") < (" RECENCY("new") ")"

/* A rolling export drops rows by their start, end or update, and may keep the open ones. So a row
 * may only have aged out, unless another stays, the edge, that had ended before it began and was
 * updated no later. Where rows do age out, it may be by a time that the file does not show, so the
 * edge is set a tenth further in. An export of changes lacks more rows than it repeats. */
static const char MARK[] =
    "WITH stay AS MATERIALIZED (SELECT end_time, updated_time FROM ticket_rows"
    "  WHERE import_id = ?1 AND end_time NOT NULL AND identity <> '~' AND (current OR filtered)"
    "   AND first_import < (SELECT arrival FROM imports WHERE id = ?1)),"
    " missing AS MATERIALIZED (SELECT * FROM ticket_rows WHERE current AND identity <> '~'"
    "  AND import_id IN (" EARLIER_VERSIONS " AND old.last_time >= (SELECT min(end_time)"
    "   FROM stay))),"
    " edge AS MATERIALIZED (SELECT * FROM stay ORDER BY end_time, updated_time LIMIT 1 OFFSET ("
    "  SELECT ifnull(min(end_time) >= (SELECT min(end_time) FROM missing), 0) * count(*) / 10"
    "  FROM stay)),"
    " gone AS MATERIALIZED (SELECT missing.* FROM edge, missing"
    "  WHERE missing.start_time > edge.end_time"
    "   AND ifnull(missing.updated_time >= edge.updated_time, 1))"
    " UPDATE ticket_rows SET gone_in = ?1 WHERE id IN (SELECT id FROM gone"
    "  WHERE gone_in IS NULL AND (SELECT count(*) FROM gone) <= (SELECT count(*) FROM stay)"
    /* Nor has a row gone that was only rejected, or that another file gives. */
    "   AND NOT EXISTS (SELECT 1 FROM rejects WHERE import_id = ?1 AND instr(row_text, ticket_id))"
    "   AND NOT EXISTS (SELECT 1 FROM imports WHERE id IN (first_import, runner_up)"
    "    AND path <> (SELECT path FROM imports WHERE id = ?1)))";

static const char ENTER[] =
    "INSERT INTO imports (kind, source, path, fingerprint, settings, loaded_at, status,"
    "   replaced_by,"
    " rows, first_time, last_time)"
    " SELECT kind, imports.source, path, 'gone', '', loaded_at, 'gone', ?1, count(*),"
    "  min(start_time), max(ifnull(end_time, start_time))"
    " FROM ticket_rows JOIN imports ON imports.id = gone_in WHERE gone_in = ?1 GROUP BY gone_in";

static const char WARN[] =
    "SELECT 'serious', 'rows_gone', format('%s: %,d %s gone from the file (%s%s), yet still %s. If"
    " the file was corrected, `outscore undo %d` removes only what has gone.', path, gone,"
    "  iif(gone = 1, 'row has', 'rows have'), iif(gone = 1, '', 'such as '), example,"
    "  iif(gone = 1, 'counts', 'count'), max(id)) || " LIKE_IT
    " FROM (SELECT entry.id, path, count(*) AS gone, min(ltrim(ticket_id || ' at ' || name))"
    "   AS example"
    "  FROM imports AS entry CROSS JOIN ticket_rows ON gone_in = replaced_by"
    "  JOIN sites ON sites.id = site_id WHERE fingerprint = 'gone' AND current GROUP BY entry.id"
    "  HAVING max(ifnull(end_time, 1e15)) >= ?) GROUP BY 2";

#define OF_ENTRY "gone_in = (SELECT replaced_by FROM imports WHERE id = ?1)"
#define OF_THEIR_FAMILIES                                                                          \
    "(source, identity) IN (SELECT source, identity FROM ticket_rows WHERE current"                \
    " AND " OF_ENTRY ")"

static const char *const REMOVE[] = {
    /* What they had replaced in still earlier versions of the file must not count again. */
    "DELETE FROM ticket_rows WHERE " OF_THEIR_FAMILIES " AND NOT current AND NOT filtered"
    " AND EXISTS (SELECT 1 FROM imports AS old, imports AS entry WHERE old.id = import_id"
    "  AND entry.id = ?1 AND old.path = entry.path AND old.id < entry.replaced_by)",
    "SELECT max(id) FROM ticket_rows WHERE " OF_THEIR_FAMILIES
    " AND NOT (current AND ifnull(" OF_ENTRY ", 0)) GROUP BY source, identity",
    "DELETE FROM ticket_rows WHERE current AND " OF_ENTRY,
    "UPDATE ticket_rows SET gone_in = NULL WHERE " OF_ENTRY,
    "UPDATE imports SET status = 'undone' WHERE id = ?"};
// clang-format on

bool db_gone_rows_note(Db *db, ImportId import, GError **error) {
    static const char *const STEPS[] = {MARK, ENTER};
    Query query = query_begin(db, EARLIER_VERSIONS " LIMIT 1");
    bind_int(&query, import);
    ImportId earlier = 0;
    return query_int(&query, &earlier, error) &&
           (earlier == 0 || db_run_steps(db, STEPS, G_N_ELEMENTS(STEPS), import, NULL, error));
}

bool db_gone_rows_warn(Db *db, Instant since, Notices *notices, GError **error) {
    Query query = query_begin(db, WARN);
    bind_int(&query, since);
    return query_notices(&query, notices, error);
}

bool db_gone_rows_remove(Db *db, ImportId entry, GArray *members, GError **error) {
    return db_run_steps(db, REMOVE, G_N_ELEMENTS(REMOVE), entry, members, error);
}
