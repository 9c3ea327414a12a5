#include "db/events.h"

#include "db/alias_sql.h"
#include "db/query.h"

#include <math.h>

bool db_event_add(Db *db, const StateEvent *event, GError **error) {
    const Ticket *ticket = &event->ticket;
    const int64_t numbers[] = {ticket->site, ticket->import, ticket->span.start, event->is_down,
                               ticket->is_planned};
    const char *const texts[] = {ticket->source, ticket->id, ticket->type, ticket->cause,
                                 ticket->severity};
    Query query = query_begin(
        db, "REPLACE INTO state_events (site_id, import_id, time, down, planned, source, ticket_id,"
            " type, cause, severity, first_import) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?,"
            " (SELECT nullif(ifnull(first_import, import_id), ?2) FROM state_events"
            "  WHERE (site_id, source, time, down, ticket_id) = (?1, ?6, ?3, ?4, ?7)))");
    for (size_t i = 0; i < G_N_ELEMENTS(numbers); i++) {
        bind_int(&query, numbers[i]);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++) {
        bind_text(&query, texts[i]);
    }
    return query_run(&query, error);
}

bool db_event_sites(Db *db, ImportId import, GArray *sites, GError **error) {
    Query query =
        query_begin(db, "SELECT DISTINCT " MAIN_OF("site_id") " FROM state_events"
                                                              " WHERE import_id BETWEEN ? AND ?");
    bind_int(&query, import);
    bind_int(&query, import == ALL_IMPORTS ? G_MAXINT64 : import);
    return query_ints(&query, sites, error);
}

bool db_events_read(Db *db, SiteId site, GArray *events, GStringChunk *texts, GError **error) {
    Query query = query_begin(
        db, "SELECT site_id, import_id, time, down, planned, source, ticket_id, type, cause,"
            " severity FROM state_events WHERE site_id IN " NAMES_OF(
                "?1") " ORDER BY source, time, ticket_id");
    bind_int(&query, site);
    while (query_next(&query)) {
        StateEvent event = {.ticket = {.site = column_int(&query),
                                       .updated = INSTANT_DAWN,
                                       .cell = "",
                                       .excuse = "",
                                       .details = "",
                                       .depth = NAN}};
        Ticket *ticket = &event.ticket;
        ticket->import = column_int(&query);
        ticket->span = (Span){column_int(&query), INSTANT_FOREVER};
        event.is_down = column_flag(&query);
        ticket->is_planned = column_flag(&query);
        const char **const fields[] = {&ticket->source, &ticket->id, &ticket->type, &ticket->cause,
                                       &ticket->severity};
        for (size_t i = 0; i < G_N_ELEMENTS(fields); i++) {
            *fields[i] = g_string_chunk_insert_const(texts, column_text(&query));
        }
        g_array_append_val(events, event);
    }
    return query_finish(&query, error);
}

bool db_events_remove_import(Db *db, ImportId import, GError **error) {
    static const char *const STEPS[] = {
        "UPDATE state_events SET first_import = NULL WHERE first_import = ?",
        ("UPDATE state_events SET import_id = first_import, first_import = NULL"
         " WHERE import_id = ? AND first_import NOT NULL"),
        "DELETE FROM state_events WHERE import_id = ?"};
    return db_run_steps(db, STEPS, G_N_ELEMENTS(STEPS), import, NULL, error);
}

bool db_event_pairs_clear(Db *db, SiteId site, GError **error) {
    Query query = query_begin(
        db, "DELETE FROM ticket_rows WHERE site_id IN " NAMES_OF("?1") " AND identity = '~'");
    bind_int(&query, site);
    return query_run(&query, error);
}
