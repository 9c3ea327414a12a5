/* A site's rows to the tickets that count: how deep each is, and where a forgotten one ends. */
#pragma once

#include "core/records.h"

/* What is known of depths besides the tickets' own word. */
typedef struct {
    GHashTable *cell_shares; /* from text_key of a cell to a double; NULL if none is known */
} DepthRules;

/* `rows` is an array of Ticket in order of start, and must outlive the result: an array of
 * SettledTicket in the same order, without those of no depth. */
GArray *settled_tickets_new(const GArray *rows, DepthRules depths, Seconds merge_gap);

static inline const SettledTicket *settled_at(const GArray *tickets, guint index) {
    return &g_array_index(tickets, SettledTicket, index);
}

static inline bool settled_is_fault(const SettledTicket *ticket) {
    return !ticket->row->is_planned && !ticket->row->is_paused;
}

static inline bool settled_is_open(const SettledTicket *ticket) {
    return ticket->span.end == INSTANT_FOREVER;
}

/* Could a row that ended before `since`, and so is not among `rows`, change an outage that lasts
 * until `from`? */
bool settled_needs_earlier(const GArray *rows, Instant since, Instant from, Seconds merge_gap);

/* A fault that is said to take nothing, and so is not among the settled tickets. */
static inline bool ticket_is_harmless(const Ticket *row) {
    return row->depth == 0 && !row->is_planned && !row->is_paused;
}
