#include "fit/outages/excuses.h"

#include "fit/outages/pieces.h"

#include <stdlib.h>

/* A smaller share is what rounding left over. */
#define LEAST_SHARE 1e-9

/* The depths from one start or end of a piece until the next. */
typedef struct {
    Instant start;
    double excused;  /* that fell to excused tickets */
    double regained; /* of that, what the others cover too */
} Step;

static bool is_excused(const Ticket *ticket) {
    return ticket->excuse[0] != '\0';
}

static void add_edges(GArray *steps, const Piece *pieces, guint count) {
    for (guint i = 0; i < count; i++) {
        const Step edges[] = {{.start = pieces[i].span.start}, {.start = pieces[i].span.end}};
        g_array_append_vals(steps, edges, 2);
    }
}

static void sort_once_each(GArray *steps) {
    g_array_sort(steps, compare_instants);
    Step *all = (Step *)steps->data;
    guint kept = 0;
    for (guint i = 0; i < steps->len; i++) {
        if (kept == 0 || all[i].start != all[kept - 1].start) {
            all[kept++] = all[i];
        }
    }
    g_array_set_size(steps, kept);
}

static Step *first_step(const GArray *steps, const Piece *piece) {
    return bsearch(&piece->span.start, steps->data, steps->len, sizeof(Step), compare_instants);
}

static void add_depths(const GArray *steps, const Piece *pieces, guint count, double sign) {
    for (const Piece *piece = pieces; piece < pieces + count; piece++) {
        for (Step *step = first_step(steps, piece); step->start < piece->span.end; step++) {
            if (is_excused(piece->ticket)) {
                step->excused += piece->depth;
            } else {
                step->regained += sign * piece->depth;
            }
        }
    }
}

static void add_excused(const GArray *steps, const Piece *piece, GArray *divided) {
    for (const Step *step = first_step(steps, piece); step->start < piece->span.end; step++) {
        const double share = 1 - step->regained / step->excused;
        const Piece part = {
            {step->start, step[1].start}, piece->ticket, .depth = share * piece->depth};
        g_array_append_vals(divided, &part, share > LEAST_SHARE ? 1 : 0);
    }
}

static GArray *divide(const History *history, const Outage *outage, const GArray *counted) {
    GArray *divided = g_array_new(FALSE, FALSE, sizeof(Piece));
    if (counted->len > 0) {
        g_autoptr(SpanSet) scratch = span_set_new();
        pieces_cut(settled_at(counted, 0), counted->len, &history->exposure, scratch, divided);
    }
    const Piece *gross = &g_array_index(history->pieces, Piece, outage->first_piece);
    g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(Step));
    add_edges(steps, gross, outage->piece_count);
    add_edges(steps, (const Piece *)divided->data, divided->len);
    sort_once_each(steps);
    add_depths(steps, gross, outage->piece_count, -1);
    if (divided->len > 0) {
        add_depths(steps, (const Piece *)divided->data, divided->len, 1);
    }
    for (guint i = 0; i < outage->piece_count; i++) {
        if (is_excused(gross[i].ticket)) {
            add_excused(steps, &gross[i], divided);
        }
    }
    return divided;
}

GArray *excuses_divide(const History *history, const Outage *outage) {
    const SettledTicket *tickets = settled_at(history->faults, outage->first_ticket);
    guint excused = 0;
    for (guint i = 0; i < outage->ticket_count; i++) {
        excused += is_excused(tickets[i].row);
    }
    if (excused == 0 || (outage->piece_count == 0 && excused < outage->ticket_count)) {
        return NULL;
    }
    /* An outage of no length needs a piece too, to show that its failure is excused. */
    if (outage->piece_count == 0) {
        const Piece mark = {{outage->span.start, outage->span.start}, tickets->row, .depth = 1};
        return g_array_append_val(g_array_new(FALSE, FALSE, sizeof(Piece)), mark);
    }
    g_autoptr(GArray) counted = g_array_new(FALSE, FALSE, sizeof(SettledTicket));
    for (guint i = 0; i < outage->ticket_count; i++) {
        g_array_append_vals(counted, &tickets[i], is_excused(tickets[i].row) ? 0 : 1);
    }
    return divide(history, outage, counted);
}
