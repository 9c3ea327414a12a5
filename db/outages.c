#include "db/outages.h"

#include "db/query.h"

static bool write_pieces(Db *db, SiteId site, const Outage *outage, const Span *pieces,
                         GError **error) {
    bool ok = true;
    for (guint i = 0; ok && i < outage->piece_count; i++) {
        Query query = query_begin(db, "INSERT INTO downtime VALUES (?, ?, ?, ?)");
        bind_int(&query, site);
        bind_int(&query, pieces[outage->first_piece + i].start);
        bind_int(&query, pieces[outage->first_piece + i].end);
        bind_int(&query, outage->span.start);
        ok = query_run(&query, error);
    }
    return ok;
}

bool db_outage_write(Db *db, const Outage *outage, const Ticket *tickets, const Span *pieces,
                     GError **error) {
    tickets += outage->first_ticket;
    g_autoptr(GString) ids = g_string_new(tickets[0].id);
    for (guint i = 1; i < outage->ticket_count; i++) {
        if (tickets[i].id[0] != '\0' && !g_str_equal(tickets[i].id, tickets[i - 1].id)) {
            g_string_append_printf(ids, "%s%s", ids->len > 0 ? ", " : "", tickets[i].id);
        }
    }
    Query query = query_begin(db, "INSERT INTO outages VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)");
    bind_int(&query, tickets[0].site);
    bind_int(&query, outage->span.start);
    bind_time(&query, outage->span.end);
    bind_int(&query, outage->downtime);
    bind_int(&query, outage->is_failure);
    bind_int(&query, outage->is_repaired);
    bind_text(&query, tickets[0].cause);
    bind_text(&query, tickets[0].severity);
    bind_int(&query, outage->ticket_count);
    bind_text(&query, ids->str);
    return query_run(&query, error) && write_pieces(db, tickets[0].site, outage, pieces, error);
}

bool db_downtime_read(Db *db, SiteId site, SpanSet *downtime, GError **error) {
    Query query = query_begin(
        db, "SELECT start_time, end_time FROM downtime WHERE site_id = ? ORDER BY start_time");
    bind_int(&query, site);
    g_array_set_size(downtime, 0);
    return query_spans(&query, downtime, error);
}
