#include "db/ticket_sql.h"

static const char *keep_text(Query *query, GStringChunk *texts) {
    const char *text = column_text(query);
    return text[0] == '\0' ? "" : g_string_chunk_insert(texts, text);
}

Ticket column_ticket(Query *query, GStringChunk *texts) {
    Ticket ticket = {.row = column_int(query)};
    ticket.import = column_int(query);
    ticket.site = column_int(query);
    ticket.span.start = column_int(query);
    ticket.span.end = column_time(query, INSTANT_FOREVER);
    ticket.updated = column_time(query, INSTANT_DAWN);
    ticket.is_planned = column_flag(query);
    ticket.is_current = column_flag(query);
    ticket.source = keep_text(query, texts);
    ticket.id = keep_text(query, texts);
    ticket.type = keep_text(query, texts);
    ticket.cause = keep_text(query, texts);
    ticket.severity = keep_text(query, texts);
    ticket.is_filtered = column_flag(query);
    ticket.depth = column_real(query);
    ticket.cell = keep_text(query, texts);
    ticket.excuse = keep_text(query, texts);
    ticket.details = keep_text(query, texts);
    ticket.is_paused = column_flag(query);
    ticket.is_of_other_site = column_flag(query);
    return ticket;
}

bool query_tickets(Query *query, GArray *rows, GStringChunk *texts, GError **error) {
    g_array_set_size(rows, 0);
    g_string_chunk_clear(texts);
    while (query_next(query)) {
        const Ticket ticket = column_ticket(query, texts);
        g_array_append_val(rows, ticket);
    }
    return query_finish(query, error);
}
