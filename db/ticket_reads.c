#include "db/ticket_reads.h"

#include "db/alias_sql.h"
#include "db/ticket_sql.h"

TicketList ticket_list_new(void) {
    return (TicketList){g_array_new(FALSE, FALSE, sizeof(Ticket)), g_string_chunk_new(4096)};
}

void ticket_list_clear(TicketList *list) {
    g_clear_pointer(&list->rows, g_array_unref);
    g_clear_pointer(&list->texts, g_string_chunk_free);
}

bool db_tickets_read(Db *db, SiteId site, Instant since, TicketList *list, GError **error) {
    /* Ties are broken by content, so that the order of loading can't change a report. */
    Query query =
        query_begin(db, "SELECT " TICKET_COLUMNS " FROM ticket_rows WHERE site_id IN " NAMES_OF(
                            "?1") " AND ifnull(end_time, 1e15) >= ?2 AND current"
                                  " ORDER BY start_time, end_time DESC NULLS FIRST, ticket_id");
    bind_int(&query, site);
    bind_int(&query, since);
    const bool ok = query_tickets(&query, list->rows, list->texts, error);
    for (guint i = 0; i < list->rows->len; i++) {
        g_array_index(list->rows, Ticket, i).site = site;
    }
    return ok;
}

bool db_ticket_times(Db *db, GArray *starts, Instant *last, GError **error) {
    Query query = query_begin(db, "SELECT start_time, end_time FROM ticket_rows WHERE current");
    *last = INSTANT_DAWN;
    while (query_next(&query)) {
        const Instant start = column_int(&query);
        const Instant end = column_time(&query, start);
        g_array_append_val(starts, start);
        *last = MAX(*last, MAX(end, start + 1));
    }
    g_array_sort(starts, compare_instants);
    return query_finish(&query, error);
}
