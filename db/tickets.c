#include "db/tickets.h"

#include "db/ticket_sql.h"

bool db_ticket_add(Db *db, Ticket *ticket, GError **error) {
    Query query = query_begin(
        db,
        "INSERT OR FAIL INTO ticket_rows (" TICKET_COLUMNS ", identity)"
        " VALUES (NULL, ?1, ?2, ?3, ?4, ?5, ?6, NOT ?12, ?7, ?8, ?9, ?10, ?11, ?12,"
        " ?14, ?15, ?16, ?17, ?18, ?19,"
        "  CASE WHEN ?13 THEN '~' WHEN ?8 = '' THEN '@' || ?3 || ' ' || ?2 ELSE '#' || ?8 END)");
    bind_int(&query, ticket->import);
    bind_int(&query, ticket->site);
    bind_int(&query, ticket->span.start);
    bind_time(&query, ticket->span.end);
    bind_time(&query, ticket->updated);
    bind_int(&query, ticket->is_planned);
    bind_text(&query, ticket->source);
    bind_text(&query, ticket->id);
    bind_text(&query, ticket->type);
    bind_text(&query, ticket->cause);
    bind_text(&query, ticket->severity);
    bind_int(&query, ticket->is_filtered);
    bind_int(&query, ticket->is_from_log);
    bind_real(&query, ticket->depth);
    bind_text(&query, ticket->cell);
    bind_text(&query, ticket->excuse);
    bind_text(&query, ticket->details);
    bind_int(&query, ticket->is_paused);
    bind_int(&query, ticket->is_of_other_site);
    const bool ok = query_run(&query, error);
    ticket->row = sqlite3_last_insert_rowid(db->handle);
    return ok;
}

bool db_ticket_is_known(Db *db, const Ticket *ticket, bool *is_known, GError **error) {
    Query query =
        query_begin(db, "SELECT 1 FROM ticket_rows WHERE source = ? AND identity = '#' || ?");
    bind_text(&query, ticket->source);
    bind_text(&query, ticket->id);
    *is_known = query_next(&query);
    return query_finish(&query, error);
}

bool db_tickets_open_without_id(Db *db, const char *source, GArray *starts, GError **error) {
    Query query =
        query_begin(db, "SELECT DISTINCT start_time FROM ticket_rows WHERE source = ?"
                        " AND identity GLOB '@*' AND end_time IS NULL AND current ORDER BY 1");
    bind_text(&query, source);
    return query_ints(&query, starts, error);
}

bool db_ticket_set_current(Db *db, int64_t row, bool is_current, GError **error) {
    Query query = query_begin(db, "UPDATE ticket_rows SET current = ? WHERE id = ?");
    bind_int(&query, is_current);
    bind_int(&query, row);
    return query_run(&query, error);
}

bool db_ticket_fold(Db *db, int64_t row, GError **error) {
    Query query = query_begin(
        db,
        "UPDATE ticket_rows AS new SET first_import = ifnull(old.first_import, old.import_id)"
        " FROM ticket_rows AS old WHERE old.id = ? AND new.import_id > old.import_id"
        "  AND new.source = old.source AND new.identity = old.identity"
        "  AND (new.site_id, new.start_time, new.end_time, new.updated_time, new.type, new.cause,"
        "   new.severity) IS (old.site_id, old.start_time, old.end_time, old.updated_time, "
        "old.type,"
        "   old.cause, old.severity)");
    bind_int(&query, row);
    if (!query_run(&query, error)) {
        return false;
    }
    query = query_begin(db, "DELETE FROM ticket_rows WHERE id = ?");
    bind_int(&query, row);
    return query_run(&query, error);
}

bool db_ticket_families_since(Db *db, int64_t first_row, GArray *rows, GError **error) {
    /* Where most rows are new, one pass over the index beats a search for each. */
    const bool are_most_new = first_row < sqlite3_last_insert_rowid(db->handle) / 2;
    Query query = query_begin(
        db, are_most_new
                ? "SELECT max(id) FROM ticket_rows GROUP BY source, identity HAVING count(*) > 1 "
                  "AND max(id) >= ?"
                : "SELECT max(id) FROM ticket_rows AS new NOT INDEXED WHERE id >= ? AND EXISTS ("
                  "  SELECT 1 FROM ticket_rows"
                  "  WHERE source = new.source AND identity = new.identity AND id < new.id)"
                  " GROUP BY source, identity");
    bind_int(&query, first_row);
    return query_ints(&query, rows, error);
}

bool db_tickets_count_displaced(Db *db, int64_t first_row, int64_t *count, GError **error) {
    Query query = query_begin(
        db, "WITH lost AS MATERIALIZED (SELECT identity, site_id, start_time"
            "  FROM ticket_rows NOT INDEXED WHERE id >= ?1 AND NOT current AND NOT filtered),"
            " kept AS MATERIALIZED (SELECT identity, site_id, start_time"
            "  FROM ticket_rows NOT INDEXED WHERE id >= ?1 AND current"
            "   AND identity IN (SELECT identity FROM lost))"
            " SELECT count(*) FROM lost WHERE identity IN (SELECT identity FROM kept)"
            "  AND identity || ' ' || site_id NOT IN (SELECT identity || ' ' || site_id FROM kept)"
            "  AND identity || ' ' || start_time NOT IN"
            "   (SELECT identity || ' ' || start_time FROM kept)");
    bind_int(&query, first_row);
    return query_int(&query, count, error);
}

bool db_tickets_remove_import(Db *db, ImportId import, GArray *rows, GError **error) {
    static const char *const STEPS[] = {
        "UPDATE ticket_rows SET first_import = NULL WHERE first_import = ?",
        "UPDATE ticket_rows SET import_id = first_import, first_import = NULL"
        " WHERE import_id = ? AND first_import NOT NULL RETURNING id",
        "SELECT max(id) FROM ticket_rows WHERE import_id <> ?1 AND (source, identity) IN ("
        "  SELECT source, identity FROM ticket_rows WHERE import_id = ?1) GROUP BY source, "
        "identity",
        "DELETE FROM ticket_rows WHERE import_id = ?"};
    return db_run_steps(db, STEPS, G_N_ELEMENTS(STEPS), import, rows, error);
}

bool db_ticket_family_read(Db *db, int64_t row, TicketList *list, GError **error) {
    Query query =
        query_begin(db, "SELECT " TICKET_COLUMNS " FROM ticket_rows WHERE (source, identity) ="
                        " (SELECT source, identity FROM ticket_rows WHERE id = ?)"
                        " ORDER BY import_id, id");
    bind_int(&query, row);
    return query_tickets(&query, list->rows, list->texts, error);
}

/* The earlier imports of the path and source of import ?1. */
#define EARLIER_VERSIONS                                                                           \
    "SELECT id FROM imports WHERE id < ?1 AND path <> '-' AND (path, kind, source) ="              \
    " (SELECT path, kind, source FROM imports WHERE id = ?1)"

bool db_tickets_note_gone(Db *db, ImportId import, GError **error) {
    /* A row that a later file repeats has passed to that file's import. */
    static const char *const STEPS[] = {
        "DELETE FROM import_warnings WHERE code = 'rows_gone' AND import_id IN (" EARLIER_VERSIONS
        ")",
        "WITH lost AS MATERIALIZED (SELECT ifnull(first_import, import_id) AS first,"
        "  import_id AS last, count(DISTINCT identity) AS tickets FROM ticket_rows NOT INDEXED"
        "  WHERE import_id IN (" EARLIER_VERSIONS " AND status = 'replaced')"
        "   AND current AND identity <> '~' GROUP BY 1, 2)"
        " INSERT INTO import_warnings SELECT id, 'serious', 'rows_gone',"
        " format('%s: %,d %s gone from the file since import %d, yet still %s. If the file was"
        " corrected, `outscore undo %d` removes only what has gone.', path, gone,"
        "  iif(gone = 1, 'row has', 'rows have'), id, iif(gone = 1, 'counts', 'count'), id)"
        " FROM (SELECT last AS id, sum(tickets) AS gone FROM lost GROUP BY last)"
        " JOIN imports USING (id) WHERE rows - rejected >="
        "  2 * (SELECT sum(tickets) FROM lost WHERE id BETWEEN first AND last) ORDER BY id"};
    Query query = query_begin(db, EARLIER_VERSIONS " AND status = 'replaced' LIMIT 1");
    bind_int(&query, import);
    int64_t replaced = 0;
    return query_int(&query, &replaced, error) &&
           (replaced == 0 || db_run_steps(db, STEPS, G_N_ELEMENTS(STEPS), import, NULL, error));
}

bool db_tickets_forget_gone(Db *db, ImportId import, GError **error) {
    static const char *const STEPS[] = {
        "DELETE FROM ticket_rows WHERE import_id IN (" EARLIER_VERSIONS
        ") AND (source, identity) IN"
        " (SELECT source, identity FROM ticket_rows WHERE import_id = ?1 AND current"
        "  AND identity <> '~')",
        "UPDATE ticket_rows SET first_import = NULL"
        " WHERE import_id = ?1 AND current AND first_import IN (" EARLIER_VERSIONS ")"};
    Query query = query_begin(db, "SELECT 1 FROM import_warnings JOIN imports ON id = import_id"
                                  " WHERE id = ? AND code = 'rows_gone' AND status = 'replaced'");
    bind_int(&query, import);
    int64_t has_gone_rows = 0;
    return query_int(&query, &has_gone_rows, error) &&
           (has_gone_rows == 0 ||
            db_run_steps(db, STEPS, G_N_ELEMENTS(STEPS), import, NULL, error));
}
