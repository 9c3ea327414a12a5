#include "db/tickets.h"

#include "db/recency_sql.h"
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

bool db_ticket_set_current(Db *db, int64_t row, bool is_current, GError **error) {
    Query query = query_begin(db, "UPDATE ticket_rows SET current = ? WHERE id = ?");
    bind_int(&query, is_current);
    bind_int(&query, row);
    return query_run(&query, error);
}

// clang-format off
static const char FOLD[] =
    "UPDATE OR FAIL ticket_rows AS new SET first_import = min(old.import_id,"
    "  ifnull(old.first_import, old.import_id), ifnull(new.first_import, old.import_id)),"
    " runner_up = iif(new.runner_up NOT NULL AND " RECENCY_OF("new.runner_up") " > "
    RECENCY_OF("old.import_id") ", new.runner_up, old.import_id)"
    " FROM ticket_rows AS old WHERE old.id = ?1 AND new.id = ?2";

/* An end may be a guess, and planned work may lie ahead; a fault's start and an update are facts. */
static const char REACH[] =
    "SELECT max(coalesce(max(start_time) FILTER (WHERE start_time <= " LATEST_PROOF " AND NOT"
    "   planned),"
    "  max(start_time) FILTER (WHERE start_time <= " LATEST_PROOF "), 0),"
    " ifnull(max(updated_time) FILTER (WHERE updated_time <= " LATEST_PROOF "), 0))"
    " FROM ticket_rows WHERE import_id = ?1";

/* An export is no older for moving its latest ticket's start back, or for calling it planned. */
static const char REACH_OF_VERSIONS[] =
    "SELECT max(?2, ifnull(max(old.start_time), 0)) FROM ticket_rows AS new"
    " CROSS JOIN ticket_rows AS old INDEXED BY ticket_rows_by_identity USING (source, identity)"
    " WHERE new.id IN (SELECT id FROM ticket_rows WHERE import_id = ?1"
    "   AND ifnull(end_time, start_time) > ?2 ORDER BY start_time DESC LIMIT 100)"
    "  AND (old.site_id, old.cell) = (new.site_id, new.cell)"
    "  AND old.import_id <> ?1 AND NOT old.planned AND old.start_time <= " LATEST_PROOF
    "  AND (old.start_time = new.start_time OR old.start_time < new.end_time)";

static const char FAMILY[] =
    "SELECT own.*, " RECENCY("imports") " FROM (SELECT " TICKET_COLUMNS " FROM ticket_rows"
    "  WHERE (source, identity) = (SELECT source, identity FROM ticket_rows WHERE id = ?)) AS own"
    " CROSS JOIN imports ON imports.id = import_id";

static const char OUTRANKED_BY[] =
    "SELECT kept.import_id FROM ticket_rows AS lost"
    " CROSS JOIN ticket_rows AS kept INDEXED BY ticket_rows_by_identity USING (source, identity)"
    " WHERE EXISTS (SELECT 1 FROM imports WHERE kind = 'tickets'"
    "   AND reach > (SELECT reach FROM imports WHERE id = ?1))"
    "  AND lost.import_id = ?1 AND NOT lost.current AND lost.end_time NOT NULL"
    "  AND lost.updated_time IS NULL AND kept.current AND kept.site_id = lost.site_id"
    "  AND kept.start_time <= lost.end_time AND lost.start_time <= kept.end_time"
    "  AND " RECENCY_OF("kept.import_id") " > " RECENCY_OF("?1")
    " UNION ALL SELECT old.id FROM imports AS new JOIN imports AS old USING (path, kind, source)"
    " WHERE new.id = ?1 AND path <> '-' AND old.status IN ('loaded', 'replaced')"
    "  AND old.reach > new.reach"
    "  AND old.first_time >= ?2 AND old.first_time <= new.reach LIMIT 1";
// clang-format on

bool db_ticket_fold(Db *db, const Ticket *repeated, const Ticket *kept, GError **error) {
    if (repeated->import != kept->import) {
        Query query = query_begin(db, FOLD);
        bind_int(&query, repeated->row);
        bind_int(&query, kept->row);
        if (!query_run(&query, error)) {
            return false;
        }
    }
    Query query = query_begin(db, "DELETE FROM ticket_rows WHERE id = ?");
    bind_int(&query, repeated->row);
    return query_run(&query, error);
}

static bool set_recency(Db *db, int64_t first_row, GError **error) {
    Query query = query_begin(db, "SELECT import_id FROM ticket_rows WHERE id = ?");
    bind_int(&query, first_row);
    ImportId import = 0;
    Instant reach = 0;
    if (!query_int(&query, &import, error)) {
        return false;
    }
    query = query_begin(db, REACH);
    bind_int(&query, import);
    if (!query_int(&query, &reach, error)) {
        return false;
    }
    query = query_begin(db, REACH_OF_VERSIONS);
    bind_int(&query, import);
    bind_int(&query, reach);
    return query_int(&query, &reach, error) && db_recency_set(db, import, reach, error);
}

bool db_tickets_finish_import(Db *db, int64_t first_row, GArray *members, GError **error) {
    /* Where most rows are new, one pass over the index beats a search for each. */
    const bool are_most_new = first_row < sqlite3_last_insert_rowid(db->handle) / 2;
    if (!set_recency(db, first_row, error)) {
        return false;
    }
    Query query = query_begin(
        db, are_most_new
                ? "SELECT max(id) FROM ticket_rows GROUP BY source, identity HAVING count(*) > 1 "
                  "AND max(id) >= ?"
                : "SELECT max(id) FROM ticket_rows AS new NOT INDEXED WHERE id >= ? AND EXISTS ("
                  "  SELECT 1 FROM ticket_rows"
                  "  WHERE source = new.source AND identity = new.identity AND id < new.id)"
                  " GROUP BY source, identity");
    bind_int(&query, first_row);
    return query_ints(&query, members, error);
}

bool db_tickets_warn_if_older(Db *db, ImportId import, Instant first, Notices *notices,
                              GError **error) {
    Query query = query_begin(db, OUTRANKED_BY);
    bind_int(&query, import);
    bind_int(&query, first);
    ImportId winner = 0;
    return query_int(&query, &winner, error) && db_recency_warn(db, import, winner, notices, error);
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

bool db_tickets_remove_import(Db *db, ImportId import, GArray *members, GError **error) {
    static const char *const STEPS[] = {
        "UPDATE ticket_rows SET gone_in = NULL WHERE gone_in = ?", FORGET_SIGHTINGS("ticket_rows"),
        "SELECT max(id) FROM ticket_rows"
        " WHERE (import_id <> ?1 OR ifnull(runner_up, first_import) NOT NULL) AND (source, "
        "identity)"
        "  IN (SELECT source, identity FROM ticket_rows WHERE import_id = ?1)"
        " GROUP BY source, identity",
        HAND_BACK("ticket_rows"), "DELETE FROM ticket_rows WHERE import_id = ?"};
    return db_run_steps(db, STEPS, G_N_ELEMENTS(STEPS), import, members, error);
}

bool db_ticket_family_read(Db *db, int64_t row, GArray *versions, GStringChunk *texts,
                           GError **error) {
    Query query = query_begin(db, FAMILY);
    bind_int(&query, row);
    g_array_set_size(versions, 0);
    g_string_chunk_clear(texts);
    while (query_next(&query)) {
        TicketVersion version = {.ticket = column_ticket(&query, texts)};
        version.export = column_recency(&query);
        g_array_append_val(versions, version);
    }
    return query_finish(&query, error);
}
