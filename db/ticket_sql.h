/* How a Ticket is read from ticket_rows; for this folder only. */
#pragma once

#include "core/records.h"
#include "db/query.h"

#define TICKET_FIELDS                                                                              \
    "import_id, site_id, start_time, end_time, updated_time, planned, current, source,"            \
    " ticket_id, type, cause, severity, filtered, depth, cell, excuse, details, paused,"           \
    " other_site"
#define TICKET_COLUMNS "id, " TICKET_FIELDS

Ticket column_ticket(Query *query, GStringChunk *texts);

/* Replaces the content of `rows` and `texts` with the query's TICKET_COLUMNS, and finishes. */
MUST_CHECK bool query_tickets(Query *query, GArray *rows, GStringChunk *texts, GError **error);
