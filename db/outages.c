#include "db/outages.h"

#include "db/query.h"

static bool write_pieces(Db *db, const Outage *outage, const Piece *pieces, GError **error) {
    bool ok = true;
    for (guint i = 0; ok && i < outage->piece_count; i++) {
        const Piece *piece = &pieces[outage->first_piece + i];
        const Ticket *ticket = piece->ticket;
        const SqlValue values[] = {sql_int(ticket->site),
                                   sql_int(piece->span.start),
                                   sql_text(ticket->cell),
                                   sql_int(piece->span.end),
                                   sql_int(outage->span.start),
                                   sql_text(ticket->cause),
                                   sql_text(ticket->severity),
                                   sql_real(piece->shared),
                                   sql_real(piece->depth),
                                   sql_int(piece->is_full),
                                   sql_int(ticket->is_from_traffic),
                                   sql_text(ticket->details)};
        ok = db_insert_later(db, "INSERT OR FAIL INTO downtime", values, G_N_ELEMENTS(values),
                             error);
    }
    return ok;
}

/* `ids` is room to work in. */
static bool write_outage(Db *db, const Outage *outage, const SettledTicket *tickets, GString *ids,
                         GError **error) {
    tickets += outage->first_ticket;
    const Ticket *first = tickets[0].row;
    g_string_assign(ids, first->id);
    guint count = !first->is_from_traffic;
    for (guint i = 1; i < outage->ticket_count; i++) {
        count += !tickets[i].row->is_from_traffic;
        const char *id = tickets[i].row->id;
        if (id[0] != '\0' && !g_str_equal(id, tickets[i - 1].row->id)) {
            g_string_append(g_string_append(ids, ids->len > 0 ? ", " : ""), id);
        }
    }
    const SqlValue values[] = {
        sql_int(first->site),       sql_int(outage->span.start), sql_time(outage->span.end),
        sql_real(outage->downtime), sql_int(outage->is_failure), sql_int(outage->is_repaired),
        sql_text(first->cause),     sql_text(first->severity),   sql_int(count),
        sql_text(ids->str),         sql_int(outage->impaired)};
    return db_insert_later(db, "INSERT OR FAIL INTO outages", values, G_N_ELEMENTS(values), error);
}

/* Table by table, since rows go in bulk only while they are of one table. */
bool db_outages_write(Db *db, const GArray *outages, const SettledTicket *tickets,
                      const Piece *pieces, GError **error) {
    g_autoptr(GString) ids = g_string_new(NULL);
    bool ok = true;
    for (guint i = 0; ok && i < outages->len; i++) {
        ok = write_pieces(db, &g_array_index(outages, Outage, i), pieces, error);
    }
    for (guint i = 0; ok && i < outages->len; i++) {
        ok = write_outage(db, &g_array_index(outages, Outage, i), tickets, ids, error);
    }
    return ok;
}

bool db_downtime_read(Db *db, SiteId site, GArray *downtime, GStringChunk *labels, GError **error) {
    Query query =
        query_begin(db, "SELECT start_time, end_time, outage_start, cause, severity,"
                        " shared_seconds, depth, site_down, details, from_traffic FROM downtime"
                        " WHERE site_id = ? ORDER BY start_time");
    bind_int(&query, site);
    g_array_set_size(downtime, 0);
    while (query_next(&query)) {
        Downtime piece = {.span.start = column_int(&query)};
        piece.span.end = column_int(&query);
        piece.outage_start = column_int(&query);
        piece.cause = g_string_chunk_insert_const(labels, column_text(&query));
        piece.severity = g_string_chunk_insert_const(labels, column_text(&query));
        piece.shared = column_real(&query);
        piece.depth = column_real(&query);
        piece.is_full = column_flag(&query);
        piece.details = g_string_chunk_insert_const(labels, column_text(&query));
        piece.is_from_traffic = column_flag(&query);
        g_array_append_val(downtime, piece);
    }
    return query_finish(&query, error);
}

bool db_outages_read(Db *db, SiteId site, GArray *outages, GStringChunk *texts, GError **error) {
    Query query =
        query_begin(db, "SELECT start_time, end_time, failure, repaired, cause, ticket_ids"
                        " FROM outages WHERE site_id = ? ORDER BY start_time");
    bind_int(&query, site);
    g_array_set_size(outages, 0);
    while (query_next(&query)) {
        OutageTimes outage = {.span.start = column_int(&query)};
        outage.span.end = column_time(&query, INSTANT_FOREVER);
        outage.is_failure = column_flag(&query);
        outage.is_repaired = column_flag(&query);
        outage.cause = g_string_chunk_insert_const(texts, column_text(&query));
        outage.ticket_ids = g_string_chunk_insert(texts, column_text(&query));
        g_array_append_val(outages, outage);
    }
    return query_finish(&query, error);
}

bool db_outage_text_read(Db *db, SiteId site, Instant start, OutageText *text, GStringChunk *texts,
                         GError **error) {
    Query query = query_begin(
        db, "SELECT cause, severity, ticket_ids FROM outages WHERE site_id = ? AND start_time = ?");
    bind_int(&query, site);
    bind_int(&query, start);
    *text = (OutageText){"", "", ""};
    if (query_next(&query)) {
        text->cause = g_string_chunk_insert_const(texts, column_text(&query));
        text->severity = g_string_chunk_insert_const(texts, column_text(&query));
        text->ticket_ids = g_string_chunk_insert(texts, column_text(&query));
    }
    return query_finish(&query, error);
}
