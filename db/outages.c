#include "db/outages.h"

#include "db/query.h"

static bool write_pieces(Db *db, const Outage *outage, const Piece *pieces, GError **error) {
    bool ok = true;
    for (guint i = 0; ok && i < outage->piece_count; i++) {
        const Piece *piece = &pieces[outage->first_piece + i];
        Query query = query_begin(
            db, "INSERT OR FAIL INTO downtime VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)");
        bind_int(&query, piece->ticket->site);
        bind_int(&query, piece->span.start);
        bind_text(&query, piece->ticket->cell);
        bind_int(&query, piece->span.end);
        bind_int(&query, outage->span.start);
        bind_text(&query, piece->ticket->cause);
        bind_text(&query, piece->ticket->severity);
        bind_real(&query, piece->shared);
        bind_real(&query, piece->depth);
        bind_int(&query, piece->is_full);
        bind_int(&query, piece->ticket->is_from_traffic);
        bind_text(&query, piece->ticket->details);
        ok = query_run(&query, error);
    }
    return ok;
}

bool db_outage_write(Db *db, const Outage *outage, const SettledTicket *tickets,
                     const Piece *pieces, GError **error) {
    if (!write_pieces(db, outage, pieces, error)) {
        return false;
    }
    tickets += outage->first_ticket;
    const Ticket *first = tickets[0].row;
    g_autoptr(GString) ids = g_string_new(first->id);
    guint count = !first->is_from_traffic;
    for (guint i = 1; i < outage->ticket_count; i++) {
        count += !tickets[i].row->is_from_traffic;
        const char *id = tickets[i].row->id;
        if (id[0] != '\0' && !g_str_equal(id, tickets[i - 1].row->id)) {
            g_string_append_printf(ids, "%s%s", ids->len > 0 ? ", " : "", id);
        }
    }
    Query query =
        query_begin(db, "INSERT OR FAIL INTO outages VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)");
    bind_int(&query, first->site);
    bind_int(&query, outage->span.start);
    bind_time(&query, outage->span.end);
    bind_real(&query, outage->downtime);
    bind_int(&query, outage->is_failure);
    bind_int(&query, outage->is_repaired);
    bind_text(&query, first->cause);
    bind_text(&query, first->severity);
    bind_int(&query, count);
    bind_text(&query, ids->str);
    bind_int(&query, outage->impaired);
    return query_run(&query, error);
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

bool db_outage_times_read(Db *db, SiteId site, GArray *outages, GError **error) {
    Query query = query_begin(db, "SELECT start_time, end_time, failure, repaired FROM outages"
                                  " WHERE site_id = ? ORDER BY start_time");
    bind_int(&query, site);
    g_array_set_size(outages, 0);
    while (query_next(&query)) {
        OutageTimes outage = {.span.start = column_int(&query)};
        outage.span.end = column_time(&query, INSTANT_FOREVER);
        outage.is_failure = column_flag(&query);
        outage.is_repaired = column_flag(&query);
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
