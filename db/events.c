#include "db/events.h"

#include "db/alias_sql.h"
#include "db/recency_sql.h"

#include <string.h>

bool db_event_add(Db *db, const StateEvent *event, GError **error) {
    const Ticket *ticket = &event->ticket;
    const int64_t numbers[] = {ticket->site,
                               ticket->import,
                               ticket->span.start,
                               event->state == STATE_DOWN,
                               event->state == STATE_PAUSED,
                               ticket->is_planned};
    const char *const texts[] = {ticket->source,   ticket->id,   ticket->type,   ticket->cause,
                                 ticket->severity, ticket->cell, ticket->excuse, ticket->details};
    Query query = query_begin(
        db, "INSERT OR FAIL INTO state_events (site_id, import_id, time, down, paused, planned,"
            " source, ticket_id, type, cause, severity, cell, excuse, details, depth)"
            " VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)"
            " ON CONFLICT DO UPDATE SET import_id = ?2, runner_up = import_id,"
            "  first_import = ifnull(first_import, import_id) WHERE import_id <> ?2");
    for (size_t i = 0; i < G_N_ELEMENTS(numbers); i++) {
        bind_int(&query, numbers[i]);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++) {
        bind_text(&query, texts[i]);
    }
    bind_real(&query, ticket->depth);
    return query_run(&query, error);
}

static void clear_stretch(gpointer stretch) {
    g_free((char *)((LogStretch *)stretch)->source);
}

GArray *log_stretches_new(void) {
    GArray *stretches = g_array_new(FALSE, FALSE, sizeof(LogStretch));
    g_array_set_clear_func(stretches, clear_stretch);
    return stretches;
}

static bool read_stretches(Db *db, const char *sql, ImportId import, GArray *stretches,
                           GError **error) {
    Query query = query_begin(db, sql);
    bind_int(&query, import);
    while (query_next(&query)) {
        LogStretch stretch = {.site = column_int(&query)};
        stretch.source = g_strdup(column_text(&query));
        stretch.since = column_int(&query);
        stretch.until = column_int(&query);
        stretch.last = column_int(&query);
        g_array_append_val(stretches, stretch);
    }
    return query_finish(&query, error);
}

// clang-format off
/* The events of `site` that share a column with the row `it`, as the partial indexes have them. */
#define SHARING(column, site)                                                                      \
    " FROM state_events INDEXED BY state_events_by_" column                                        \
    " WHERE site_id IN " NAMES_OF(site) " AND source = it.source"                                  \
    " AND " column " = it." column " AND " column " <> '' AND NOT paused"

/* Where import ?1 alone gives an id or cause in some state, those in the other pair differently. */
#define FIRST_COUNTERPARTS(column)                                                                 \
    "SELECT main, source, (SELECT min(time)" SHARING(column, "main") " AND down = NOT it.down),"   \
    " (SELECT max(time)" SHARING(column, "main") " AND down = NOT it.down)"                        \
    " FROM (SELECT DISTINCT " MAIN_OF("site_id") " AS main, source, " column ", down"              \
    "  FROM state_events WHERE import_id = ?1 AND " column " <> '' AND NOT paused) AS it"          \
    " WHERE NOT EXISTS (SELECT 1" SHARING(column, "main") " AND down = it.down"                    \
    "  AND (import_id <> ?1 OR runner_up NOT NULL))"

#define COUNTERPARTS_OF_IMPORT                                                                     \
    FIRST_COUNTERPARTS("ticket_id") " UNION ALL " FIRST_COUNTERPARTS("cause") " AND it.down"

static const char STRETCHES_OF_IMPORT[] =
    "SELECT main, source, min(since), max(until), (SELECT max(time) FROM state_events"
    "  WHERE site_id IN " NAMES_OF("main") " AND source = changes.source)"
    " FROM (SELECT " MAIN_OF("site_id") " AS main, source, time AS since, time AS until"
    "  FROM state_events WHERE import_id = ?1"
    "  UNION ALL " COUNTERPARTS_OF_IMPORT ") AS changes GROUP BY main, source";

static const char STRETCHES_OF_ALIASES[] =
    "WITH now AS (SELECT alias_id, main_id FROM site_aliases),"
    " earlier AS (SELECT alias_id, main_id FROM before_site_aliases WHERE before_import = ?1),"
    " changed AS (SELECT * FROM (SELECT * FROM now EXCEPT SELECT * FROM earlier)"
    "  UNION SELECT * FROM (SELECT * FROM earlier EXCEPT SELECT * FROM now))"
    " SELECT " MAIN_OF("site_id") ", source, min(time), max(time), max(time)"
    " FROM state_events WHERE site_id IN ("
    "  SELECT alias_id FROM changed UNION SELECT main_id FROM changed"
    "  UNION SELECT id FROM sites WHERE ?1 = 0) GROUP BY 1, 2";

/* Those of site ?1 and source ?2 that touch the time from ?3 to ?4. */
#define PAIRS_IN_STRETCH                                                                           \
    " ticket_rows INDEXED BY ticket_rows_of_logs WHERE site_id IN " NAMES_OF("?1")                 \
    " AND ifnull(end_time, 1e15) >= ?3 AND start_time <= ?4 AND source = ?2 AND identity = '~'"

#define EVENT_COLUMNS                                                                              \
    "site_id, import_id, paused, planned, depth, source, ticket_id, type, cause, severity, cell,"  \
    " excuse, details"

static const char EVENTS_IN_STRETCH[] =
    "SELECT it.*,"
    " iif(ticket_id = '', 0, EXISTS (SELECT 1" SHARING("ticket_id", "?1") " AND down = NOT"
    "   it.down)),"
    " iif(cause = '' OR down, 0, EXISTS (SELECT 1" SHARING("cause", "?1") " AND down = 1))"
    " FROM (SELECT " EVENT_COLUMNS ", start_time AS time, NOT paused AS down FROM" PAIRS_IN_STRETCH
    "   AND start_time < ?3"
    "  UNION ALL SELECT " EVENT_COLUMNS ", time, down FROM state_events"
    "   WHERE site_id IN " NAMES_OF("?1") " AND source = ?2 AND time BETWEEN ?3 AND ?4) AS it"
    " JOIN imports ON imports.id = import_id"
    " ORDER BY time, down, paused, ticket_id, cell, reach DESC, arrival DESC, import_id DESC,"
    "  planned, depth DESC, cause, type, severity, excuse, details";
// clang-format on

bool db_events_finish_import(Db *db, ImportId import, GArray *stretches, GError **error) {
    static const char *const KEEP_WITH_NEWER[] = {
        "UPDATE state_events SET import_id = runner_up, runner_up = import_id"
        " WHERE import_id = ?1 AND " RECENCY_OF("runner_up") " > " RECENCY_OF("?1")};
    Query query = query_begin(
        db, "SELECT max(time) FROM state_events WHERE import_id = ?1 AND time <= " LATEST_PROOF);
    bind_int(&query, import);
    Instant reach = 0;
    return query_int(&query, &reach, error) && db_recency_set(db, import, reach, error) &&
           read_stretches(db, STRETCHES_OF_IMPORT, import, stretches, error) &&
           db_run_steps(db, KEEP_WITH_NEWER, 1, import, NULL, error);
}

bool db_events_remove_import(Db *db, ImportId import, GArray *stretches, GError **error) {
    static const char *const STEPS[] = {FORGET_SIGHTINGS("state_events"), HAND_BACK("state_events"),
                                        "DELETE FROM state_events WHERE import_id = ?"};
    return db_run_steps(db, STEPS, 1, import, NULL, error) &&
           read_stretches(db, STRETCHES_OF_IMPORT, import, stretches, error) &&
           db_run_steps(db, STEPS + 1, G_N_ELEMENTS(STEPS) - 1, import, NULL, error);
}

bool db_events_of_aliases(Db *db, ImportId site_list, GArray *stretches, GError **error) {
    return read_stretches(db, STRETCHES_OF_ALIASES, site_list, stretches, error);
}

static StateEvent read_event(Query *query, GStringChunk *texts) {
    StateEvent event = {.ticket = {.updated = INSTANT_DAWN, .is_from_log = true}};
    Ticket *ticket = &event.ticket;
    ticket->site = column_int(query);
    ticket->import = column_int(query);
    ticket->is_paused = column_flag(query);
    ticket->is_planned = column_flag(query);
    ticket->depth = column_real(query);
    const char **const fields[] = {&ticket->source, &ticket->id,       &ticket->type,
                                   &ticket->cause,  &ticket->severity, &ticket->cell,
                                   &ticket->excuse, &ticket->details};
    for (size_t i = 0; i < G_N_ELEMENTS(fields); i++) {
        *fields[i] = g_string_chunk_insert_const(texts, column_text(query));
    }
    ticket->span = (Span){column_int(query), INSTANT_FOREVER};
    const bool is_down = column_flag(query);
    event.state = is_down ? STATE_DOWN : ticket->is_paused ? STATE_PAUSED : STATE_UP;
    event.has_paired_id = column_flag(query);
    event.has_down_cause = column_flag(query);
    return event;
}

/* An up too many does no harm, whereas a down whose cause was corrected would never end. */
static bool is_corrected_by(const StateEvent *event, const StateEvent *newer) {
    return event->state != STATE_UP && event->state == newer->state &&
           event->ticket.import != newer->ticket.import &&
           event->ticket.span.start == newer->ticket.span.start &&
           strcmp(event->ticket.id, newer->ticket.id) == 0 &&
           strcmp(event->ticket.cell, newer->ticket.cell) == 0;
}

static Query begin_on_stretch(Db *db, const char *sql, LogStretch stretch) {
    Query query = query_begin(db, sql);
    bind_int(&query, stretch.site);
    bind_text(&query, stretch.source);
    bind_int(&query, stretch.since);
    bind_int(&query, stretch.until);
    return query;
}

bool db_events_reopen(Db *db, LogStretch stretch, GArray *events, GStringChunk *texts,
                      GArray *pairs, GError **error) {
    Query query = begin_on_stretch(db, EVENTS_IN_STRETCH, stretch);
    while (query_next(&query)) {
        const StateEvent event = read_event(&query, texts);
        if (events->len == 0 ||
            !is_corrected_by(&event, &g_array_index(events, StateEvent, events->len - 1))) {
            g_array_append_val(events, event);
        }
    }
    if (!query_finish(&query, error)) {
        return false;
    }
    query = begin_on_stretch(db,
                             "DELETE FROM" PAIRS_IN_STRETCH
                             " RETURNING start_time, CAST(ifnull(end_time, 1e15) AS INTEGER)",
                             stretch);
    return query_spans(&query, pairs, error);
}
