#include "fit/outages/settled.h"

#include "core/text.h"

#include <math.h>

/* The site, or one of its cells. */
typedef struct {
    guint number;
    const double *share; /* NULL if not known */
    SpanSet *outages;    /* of its closed tickets, merged; some may have no length */
} Unit;

static void free_unit(gpointer unit) {
    g_array_unref(((Unit *)unit)->outages);
    g_free(unit);
}

static Unit *find_unit(GHashTable *units, const char *cell, DepthRules depths) {
    g_autofree char *key = text_key(cell);
    Unit *unit = g_hash_table_lookup(units, key);
    if (unit == NULL) {
        unit = g_new(Unit, 1);
        *unit = (Unit){g_hash_table_size(units),
                       depths.cell_shares ? g_hash_table_lookup(depths.cell_shares, key) : NULL,
                       span_set_new()};
        g_hash_table_insert(units, g_steal_pointer(&key), unit);
    }
    return unit;
}

/* The one place that says how deep a ticket is. */
static SettledTicket settle_depth(const Ticket *row, const Unit *unit) {
    SettledTicket ticket = {row, row->span, .depth = 1};
    if (!isnan(row->depth)) {
        ticket.depth = row->depth;
        ticket.cell = unit->number;
    } else if (unit->share != NULL && settled_is_fault(&ticket)) {
        ticket.depth = *unit->share;
        ticket.cell = unit->number;
    }
    return ticket;
}

static void add_to_outages(SpanSet *outages, Span span, Seconds merge_gap) {
    Span *last = outages->len > 0 ? &g_array_index(outages, Span, outages->len - 1) : NULL;
    if (last != NULL && span.start - last->end <= merge_gap) {
        last->end = MAX(last->end, span.end);
    } else {
        g_array_append_val(outages, span);
    }
}

/* The start of the first of two outages after `start`; INSTANT_FOREVER if there are fewer. */
static Instant stale_end(const SpanSet *outages, Instant start, Seconds merge_gap) {
    guint next = span_set_first_after(outages, start + merge_gap);
    next += next < outages->len && span_set_at(outages, next).start <= start + merge_gap;
    return next + 1 < outages->len ? span_set_at(outages, next).start : INSTANT_FOREVER;
}

/* Other cells fail and come back whatever one cell does, so they show nothing of it. */
static void end_stale_tickets(GArray *tickets, GHashTable *units, Seconds merge_gap) {
    const DepthRules none = {NULL};
    SpanSet *of_site = find_unit(units, "", none)->outages;
    SettledTicket *all = (SettledTicket *)tickets->data;
    for (guint i = 0; i < tickets->len; i++) {
        if (settled_is_fault(&all[i]) && !settled_is_open(&all[i])) {
            add_to_outages(of_site, all[i].span, merge_gap);
            if (all[i].row->cell[0] != '\0') {
                add_to_outages(find_unit(units, all[i].row->cell, none)->outages, all[i].span,
                               merge_gap);
            }
        }
    }
    g_autoptr(GHashTable) ends = g_hash_table_new(g_int64_hash, g_int64_equal);
    for (guint i = 0; i < tickets->len; i++) {
        all[i].follows_stale = g_hash_table_contains(ends, &all[i].span.start);
        if (settled_is_open(&all[i])) {
            all[i].span.end = stale_end(find_unit(units, all[i].row->cell, none)->outages,
                                        all[i].span.start, merge_gap);
            all[i].is_stale = !settled_is_open(&all[i]);
            g_hash_table_add(ends, &all[i].span.end);
        }
    }
}

GArray *settled_tickets_new(const GArray *rows, DepthRules depths, Seconds merge_gap) {
    GArray *tickets = g_array_sized_new(FALSE, FALSE, sizeof(SettledTicket), rows->len);
    g_autoptr(GHashTable) units = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_unit);
    const Unit *site = find_unit(units, "", depths);
    bool has_open = false;
    for (guint i = 0; i < rows->len; i++) {
        const Ticket *row = &g_array_index(rows, Ticket, i);
        const SettledTicket ticket =
            settle_depth(row, row->cell[0] != '\0' ? find_unit(units, row->cell, depths) : site);
        if (ticket.depth > 0 || row->is_paused) {
            g_array_append_val(tickets, ticket);
            has_open |= settled_is_open(&ticket);
        }
    }
    if (has_open) {
        end_stale_tickets(tickets, units, merge_gap);
    }
    return tickets;
}

bool settled_needs_earlier(const GArray *rows, Instant since, Instant from, Seconds merge_gap) {
    /* An outage that starts from here on has no ticket that was not read. */
    const Instant whole = since + merge_gap;
    if (rows->len == 0 || g_array_index(rows, Ticket, 0).span.start >= whole) {
        return false;
    }
    g_autoptr(GArray) tickets = settled_tickets_new(rows, (DepthRules){NULL}, merge_gap);
    Instant reach = since;
    for (guint i = 0; i < tickets->len; i++) {
        const SettledTicket *ticket = settled_at(tickets, i);
        if (ticket->span.start > reach + merge_gap) {
            break;
        }
        if (ticket->is_stale && ticket->span.end < whole) {
            return true;
        }
        if (settled_is_fault(ticket) || ticket_is_open(ticket->row)) {
            reach = MAX(reach, ticket->span.end);
        }
    }
    return reach >= from;
}
