#include "db/tickets.h"

#include "db/recency_sql.h"
#include "db/ticket_sql.h"

static char *identity_of(const Ticket *ticket) {
    if (ticket->is_from_log) {
        return g_strdup("~");
    }
    return ticket->id[0] != '\0' ? g_strconcat("#", ticket->id, NULL)
                                 : g_strdup_printf("@%" G_GINT64_FORMAT " %" G_GINT64_FORMAT,
                                                   ticket->span.start, ticket->site);
}

bool db_ticket_add(Db *db, const Ticket *ticket, GError **error) {
    g_autofree char *identity = identity_of(ticket);
    const SqlValue values[] = {sql_int(ticket->import),
                               sql_int(ticket->site),
                               sql_int(ticket->span.start),
                               sql_time(ticket->span.end),
                               sql_time(ticket->updated),
                               sql_int(ticket->is_planned),
                               sql_int(!ticket->is_filtered),
                               sql_text(ticket->source),
                               sql_text(ticket->id),
                               sql_text(ticket->type),
                               sql_text(ticket->cause),
                               sql_text(ticket->severity),
                               sql_int(ticket->is_filtered),
                               sql_real(ticket->depth),
                               sql_text(ticket->cell),
                               sql_text(ticket->excuse),
                               sql_text(ticket->details),
                               sql_int(ticket->is_paused),
                               sql_int(ticket->is_of_other_site),
                               sql_text(identity)};
    return db_insert_later(db, "INSERT OR FAIL INTO ticket_rows (" TICKET_FIELDS ", identity)",
                           values, G_N_ELEMENTS(values), error);
}

bool db_tickets_begin_import(Db *db, ImportId import, TicketImport *rows, GError **error) {
    *rows = (TicketImport){.import = import};
    Query query = query_begin(db, "SELECT " LATEST_PROOF
                                  ", (SELECT ifnull(max(id), 0) + 1 FROM ticket_rows)");
    bind_int(&query, import);
    if (query_next(&query)) {
        rows->latest_proof = column_int(&query);
        rows->first_row = column_int(&query);
    }
    return query_finish(&query, error);
}

static void note_proof(const TicketImport *rows, Instant time, Instant *latest) {
    *latest = time <= rows->latest_proof ? MAX(*latest, time) : *latest;
}

bool db_tickets_import_row(Db *db, TicketImport *rows, const Ticket *ticket, GError **error) {
    rows->count++;
    note_proof(rows, ticket->span.start, ticket->is_planned ? &rows->last_plan : &rows->last_fault);
    note_proof(rows, ticket->updated, &rows->last_update);
    return db_ticket_add(db, ticket, error);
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

static bool set_recency(Db *db, const TicketImport *rows, GError **error) {
    /* An end may be a guess, and planned work may lie ahead; a fault's start and an update are
     * facts. */
    Instant reach =
        MAX(rows->last_fault > 0 ? rows->last_fault : rows->last_plan, rows->last_update);
    if (rows->first_row > 1) {
        Query query = query_begin(db, REACH_OF_VERSIONS);
        bind_int(&query, rows->import);
        bind_int(&query, reach);
        if (!query_int(&query, &reach, error)) {
            return false;
        }
    }
    return db_recency_set(db, rows->import, reach, error);
}

bool db_tickets_finish_import(Db *db, const TicketImport *rows, GArray *members, GError **error) {
    /* Where most rows are new, one pass over the index beats a search for each. */
    const bool are_most_new = rows->first_row < rows->count;
    if (!set_recency(db, rows, error)) {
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
    bind_int(&query, rows->first_row);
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
