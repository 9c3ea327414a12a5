#include "db/contract.h"

#include "db/query.h"

bool db_unexposed_write(Db *db, SiteId site, const SpanSet *spans, Span window, GError **error) {
    bool ok = true;
    for (guint i = 0; ok && i < spans->len; i++) {
        const Span span = span_clip(span_set_at(spans, i), window);
        const SqlValue values[] = {sql_int(site), sql_int(span.start), sql_int(span.end)};
        ok = span_length(span) == 0 || db_insert_later(db, "INSERT OR FAIL INTO unexposed", values,
                                                       G_N_ELEMENTS(values), error);
    }
    return ok;
}

bool db_unexposed_read(Db *db, SiteId site, SpanSet *spans, GError **error) {
    Query query = query_begin(db, "SELECT start_time, end_time FROM unexposed WHERE site_id = ?");
    bind_int(&query, site);
    const bool ok = query_spans(&query, g_array_set_size(spans, 0), error);
    span_set_normalise(spans);
    return ok;
}

bool db_contract_downtime_write(Db *db, Instant outage_start, const GArray *pieces,
                                GError **error) {
    bool ok = true;
    for (guint i = 0; ok && i < pieces->len; i++) {
        const Piece *piece = &g_array_index(pieces, Piece, i);
        const Ticket *ticket = piece->ticket;
        const SqlValue values[] = {
            sql_int(ticket->site),      sql_int(outage_start),     sql_int(piece->span.start),
            sql_int(piece->span.end),   sql_real(piece->depth),    sql_text(ticket->cause),
            sql_text(ticket->severity), sql_text(ticket->details), sql_text(ticket->excuse)};
        ok = db_insert_later(db, "INSERT OR FAIL INTO contract_downtime", values,
                             G_N_ELEMENTS(values), error);
    }
    return ok;
}

bool db_contract_downtime_read(Db *db, SiteId site, GArray *pieces, GStringChunk *texts,
                               GError **error) {
    Query query = query_begin(
        db, "SELECT outage_start, start_time, end_time, depth, cause, severity, details, excuse"
            " FROM contract_downtime WHERE site_id = ? ORDER BY outage_start, rowid");
    bind_int(&query, site);
    g_array_set_size(pieces, 0);
    while (query_next(&query)) {
        ContractPiece piece = {.downtime.outage_start = column_int(&query)};
        piece.downtime.span.start = column_int(&query);
        piece.downtime.span.end = column_int(&query);
        piece.downtime.depth = column_real(&query);
        const char **const fields[] = {&piece.downtime.cause, &piece.downtime.severity,
                                       &piece.downtime.details, &piece.excuse};
        for (size_t i = 0; i < G_N_ELEMENTS(fields); i++) {
            *fields[i] = g_string_chunk_insert_const(texts, column_text(&query));
        }
        g_array_append_val(pieces, piece);
    }
    return query_finish(&query, error);
}

bool db_excuses_read(Db *db, GPtrArray *excuses, GStringChunk *texts, GError **error) {
    Query query = query_begin(
        db, "SELECT DISTINCT excuse FROM contract_downtime WHERE excuse <> '' ORDER BY excuse");
    while (query_next(&query)) {
        g_ptr_array_add(excuses, g_string_chunk_insert_const(texts, column_text(&query)));
    }
    return query_finish(&query, error);
}
