#include "db/ticket_reads.h"

#include "db/alias_sql.h"
#include "db/ticket_sql.h"
#include "db/watched_sql.h"

#include <string.h>

enum { EARLIER_ROWS = 1000, LOOKS_BACK = 4 };

/* In the form that the index by site serves. */
#define ENDS_FROM(time) "site_id IN (SELECT id FROM sites) AND ifnull(end_time, 1e15) >= " time
#define ROW_TIMES "SELECT start_time, end_time, current AND NOT paused FROM ticket_rows WHERE "

TicketList ticket_list_new(void) {
    return (TicketList){g_array_new(FALSE, FALSE, sizeof(Ticket)), g_string_chunk_new(4096)};
}

void ticket_list_clear(TicketList *list) {
    g_clear_pointer(&list->rows, g_array_unref);
    g_clear_pointer(&list->texts, g_string_chunk_free);
}

/* Ties are broken by content, so that the order of loading can't change a report. */
static int compare_tickets(gconstpointer left, gconstpointer right) {
    const Ticket *a = left;
    const Ticket *b = right;
    if (a->span.start != b->span.start) {
        return compare_instants(&a->span.start, &b->span.start);
    }
    const int orders[] = {compare_instants(&b->span.end, &a->span.end),
                          strcmp(a->id, b->id),
                          strcmp(a->cause, b->cause),
                          strcmp(a->severity, b->severity),
                          strcmp(a->cell, b->cell),
                          (a->depth < b->depth) - (a->depth > b->depth),
                          strcmp(a->excuse, b->excuse),
                          strcmp(a->details, b->details)};
    size_t first = 0;
    while (first + 1 < G_N_ELEMENTS(orders) && orders[first] == 0) {
        first++;
    }
    return orders[first];
}

bool db_tickets_read(Db *db, SiteId site, Instant since, TicketList *list, GError **error) {
    /* SQLite's sorter would copy every column twice. */
    Query query =
        query_begin(db, "SELECT " TICKET_COLUMNS " FROM ticket_rows WHERE current"
                        " AND ifnull(end_time, 1e15) >= ?2 AND site_id IN " NAMES_OF("?1"));
    bind_int(&query, site);
    bind_int(&query, since);
    const bool ok = query_tickets(&query, list->rows, list->texts, error);
    for (guint i = 0; i < list->rows->len; i++) {
        g_array_index(list->rows, Ticket, i).site = site;
    }
    g_array_sort(list->rows, compare_tickets);
    return ok;
}

/* Moves `since` back until enough rows lie between, or else to the dawn. */
static bool look_back(Db *db, Instant *since, GError **error) {
    for (Seconds look = 0, back = 30 * DAY; *since > INSTANT_DAWN && look < LOOKS_BACK;
         look++, back *= 4) {
        Query query = query_begin(
            db, "SELECT count(*) FROM (" ROW_TIMES IS_WATCHED " AND " ENDS_FROM(
                    "?1") " AND ifnull(end_time, 1e15) < ?2 AND start_time >= ?1 LIMIT ?3)");
        bind_int(&query, *since - back);
        bind_int(&query, *since);
        bind_int(&query, EARLIER_ROWS);
        int64_t count = 0;
        if (!query_int(&query, &count, error)) {
            return false;
        }
        if (count == EARLIER_ROWS) {
            *since -= back;
            return true;
        }
    }
    *since = INSTANT_DAWN;
    return true;
}

/* SQLite counts a whole table by the page, without reading its rows. */
static bool count_stored(Db *db, int64_t *count, GError **error) {
    Query query =
        query_begin(db, "SELECT (SELECT count(*) FROM ticket_rows) -"
                        " (SELECT count(*) FROM ticket_rows WHERE NOT current OR paused)");
    return query_int(&query, count, error);
}

bool db_ticket_times(Db *db, Instant since, TicketTimes *times, GError **error) {
    *times = (TicketTimes){g_array_new(FALSE, FALSE, sizeof(Instant)),
                           g_array_new(FALSE, FALSE, sizeof(Instant)), INSTANT_DAWN, 0};
    if (!look_back(db, &since, error) || !count_stored(db, &times->stored, error)) {
        return false;
    }
    Query query =
        query_begin(db, since == INSTANT_DAWN ? ROW_TIMES IS_WATCHED " AND ?1 NOT NULL"
                                              : ROW_TIMES IS_WATCHED " AND " ENDS_FROM("?1"));
    bind_int(&query, since);
    while (query_next(&query)) {
        const Instant start = column_int(&query);
        const Instant end = column_time(&query, start);
        times->end = MAX(times->end, MAX(end, start + 1));
        if (start >= since) {
            g_array_append_val(times->row_starts, start);
            g_array_append_vals(times->ticket_starts, &start, column_flag(&query) ? 1 : 0);
        }
    }
    g_array_sort(times->row_starts, compare_instants);
    return query_finish(&query, error);
}

void ticket_times_clear(TicketTimes *times) {
    g_clear_pointer(&times->row_starts, g_array_unref);
    g_clear_pointer(&times->ticket_starts, g_array_unref);
}
