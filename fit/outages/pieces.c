#include "fit/outages/pieces.h"

#include <math.h>

/* The shares of all cells add up to the whole site, whatever their rounding. */
#define NEARLY_WHOLE (1 - 1e-9)

/* What one cause has of the cells' depth at the moment. */
typedef struct {
    double held; /* falls to it */
    double drop; /* would go with it */
} CauseShare;

/* Of some open tickets; NULL for none. */
typedef struct {
    const SettledTicket *deepest;
    const SettledTicket *rival; /* the deepest of another cause */
} Leaders;

/* The tickets on the site as a whole, or on one cell. They are the leaves of a tournament tree, so
 * that opening or closing one of n costs log n. */
typedef struct {
    Leaders *tree; /* the root is at 1, and the leaves start at `size` */
    guint size;
    double held;      /* of the site's depth at the moment */
    guint last_piece; /* G_MAXUINT for none */
} Lane;

typedef struct {
    Instant time;
    guint ticket;
    guint leaf; /* its place in its lane */
    bool opens;
} Event;

typedef struct {
    const SettledTicket *tickets;
    Lane *lanes; /* the site's is the first */
    guint *lane_of;
    GPtrArray *open_cells;  /* of Lane, in the order in which they opened */
    CauseShare **causes_of; /* by ticket; NULL if none names a cell */
    GArray *pieces;
} Sweep;

static double depth_of(const SettledTicket *ticket) {
    return ticket != NULL ? ticket->depth : 0;
}

static const SettledTicket *deeper(const SettledTicket *a, const SettledTicket *b) {
    if (a == NULL || b == NULL) {
        return a != NULL ? a : b;
    }
    return a->depth > b->depth || (a->depth == b->depth && a < b) ? a : b;
}

static const SettledTicket *deepest_without(Leaders leaders, const SettledTicket *other) {
    const bool is_alike =
        leaders.deepest != NULL && g_str_equal(leaders.deepest->row->cause, other->row->cause);
    return is_alike ? leaders.rival : leaders.deepest;
}

static void lane_set(const Lane *lane, guint leaf, const SettledTicket *ticket) {
    size_t node = (size_t)lane->size + leaf;
    lane->tree[node] = (Leaders){ticket, NULL};
    for (node /= 2; node > 0; node /= 2) {
        const Leaders a = lane->tree[2 * node];
        const Leaders b = lane->tree[2 * node + 1];
        const SettledTicket *best = deeper(a.deepest, b.deepest);
        lane->tree[node] = (Leaders){
            best, best != NULL ? deeper(deepest_without(a, best), deepest_without(b, best)) : NULL};
    }
}

static Leaders leaders_of(const Lane *lane) {
    return lane->tree[1];
}

static void apply(const Sweep *sweep, const Event *event) {
    Lane *lane = &sweep->lanes[sweep->lane_of[event->ticket]];
    const bool was_open = leaders_of(lane).deepest != NULL;
    lane_set(lane, event->leaf, event->opens ? &sweep->tickets[event->ticket] : NULL);
    if (lane != sweep->lanes && !was_open) {
        g_ptr_array_add(sweep->open_cells, lane);
    } else if (lane != sweep->lanes && leaders_of(lane).deepest == NULL) {
        g_ptr_array_remove(sweep->open_cells, lane);
    }
}

static Lane *open_cell(const Sweep *sweep, guint index) {
    return g_ptr_array_index(sweep->open_cells, index);
}

static CauseShare *cause_of(const Sweep *sweep, const Lane *lane) {
    return sweep->causes_of[leaders_of(lane).deepest - sweep->tickets];
}

/* Sets what each open cell and each of their causes holds, and returns the sum of their depths. */
static double share_out(const Sweep *sweep) {
    for (guint i = 0; i < sweep->open_cells->len; i++) {
        *cause_of(sweep, open_cell(sweep, i)) = (CauseShare){0, 0};
    }
    double sum = 0;
    for (guint i = 0; i < sweep->open_cells->len; i++) {
        Lane *lane = open_cell(sweep, i);
        const Leaders leaders = leaders_of(lane);
        lane->held = sum < NEARLY_WHOLE ? fmin(leaders.deepest->depth, 1 - sum) : 0;
        cause_of(sweep, lane)->held += lane->held;
        cause_of(sweep, lane)->drop += leaders.deepest->depth - depth_of(leaders.rival);
        sum += leaders.deepest->depth;
    }
    return sum;
}

/* The site's depth if the cause of this ticket were gone. `cells` is the sum that is there now. */
static double depth_without(const Sweep *sweep, const SettledTicket *ticket, double cells,
                            double drop) {
    return fmax(depth_of(deepest_without(leaders_of(sweep->lanes), ticket)), fmin(1, cells - drop));
}

/* `kept` is the share of it that would remain without its cause. */
static void add_piece(const Sweep *sweep, Lane *lane, Span span, double kept, bool is_full) {
    const Piece piece = {span, leaders_of(lane).deepest->row, lane->held,
                         kept * lane->held * (double)span_length(span), is_full};
    Piece *last = lane->last_piece != G_MAXUINT
                      ? &g_array_index(sweep->pieces, Piece, lane->last_piece)
                      : NULL;
    if (last != NULL && last->span.end == span.start && last->ticket == piece.ticket &&
        last->depth == piece.depth && last->is_full == is_full) {
        last->span.end = span.end;
        last->shared += piece.shared;
    } else if (piece.depth > 0) {
        lane->last_piece = sweep->pieces->len;
        g_array_append_val(sweep->pieces, piece);
    }
}

/* No ticket opens or closes within the span. */
static void add_pieces(const Sweep *sweep, Span span) {
    Lane *site = sweep->lanes;
    const SettledTicket *top = leaders_of(site).deepest;
    CauseShare *own = top != NULL && sweep->causes_of != NULL ? cause_of(sweep, site) : NULL;
    if (own != NULL) {
        own->drop = 0;
    }
    const double cells = sweep->causes_of != NULL ? share_out(sweep) : 0;
    const double depth = fmin(1, cells);
    if (top != NULL && top->depth >= depth * NEARLY_WHOLE) {
        site->held = top->depth;
        const double left = depth_without(sweep, top, cells, own != NULL ? own->drop : 0);
        add_piece(sweep, site, span, fmin(1, left / top->depth), top->depth >= NEARLY_WHOLE);
        return;
    }
    for (guint i = 0; sweep->causes_of != NULL && i < sweep->open_cells->len; i++) {
        Lane *lane = open_cell(sweep, i);
        const CauseShare *cause = cause_of(sweep, lane);
        const double saved =
            depth - depth_without(sweep, leaders_of(lane).deepest, cells, cause->drop);
        add_piece(sweep, lane, span, lane->held > 0 ? fmax(0, 1 - saved / cause->held) : 0,
                  depth >= NEARLY_WHOLE);
    }
}

static int compare_events(gconstpointer left, gconstpointer right) {
    return compare_instants(&((const Event *)left)->time, &((const Event *)right)->time);
}

/* Numbers the lanes that this outage has, and returns how many there are. */
static guint number_lanes(const SettledTicket *tickets, guint count, guint *lane_of) {
    g_autoptr(GHashTable) numbered = NULL;
    guint lanes = 1;
    for (guint i = 0; i < count; i++) {
        if (tickets[i].cell == 0) {
            continue;
        }
        numbered = numbered != NULL ? numbered : g_hash_table_new(g_int_hash, g_int_equal);
        const guint *known = g_hash_table_lookup(numbered, &tickets[i].cell);
        lane_of[i] = known != NULL ? *known : lanes++;
        g_hash_table_insert(numbered, (gpointer)&tickets[i].cell, &lane_of[i]);
    }
    return lanes;
}

/* Points each ticket to the one of `shares` that all of its cause have. */
static CauseShare **match_causes(const SettledTicket *tickets, guint count, CauseShare *shares) {
    CauseShare **causes_of = g_new(CauseShare *, count);
    g_autoptr(GHashTable) known = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < count; i++) {
        CauseShare *share = g_hash_table_lookup(known, tickets[i].row->cause);
        causes_of[i] = share != NULL ? share : &shares[i];
        g_hash_table_insert(known, (gpointer)tickets[i].row->cause, causes_of[i]);
    }
    return causes_of;
}

/* Also counts the leaves of each lane. */
static GArray *list_events(const Sweep *sweep, guint count, Span observed) {
    GArray *events = g_array_sized_new(FALSE, FALSE, sizeof(Event), 2 * count);
    for (guint i = 0; i < count; i++) {
        const Span span = span_clip(sweep->tickets[i].span, observed);
        if (span_length(span) > 0) {
            const guint leaf = sweep->lanes[sweep->lane_of[i]].size++;
            const Event pair[] = {{span.start, i, leaf, true}, {span.end, i, leaf, false}};
            g_array_append_vals(events, pair, 2);
        }
    }
    g_array_sort(events, compare_events);
    return events;
}

static void sweep_tickets(const SettledTicket *tickets, guint count, const Exposure *exposure,
                          SpanSet *scratch, GArray *pieces) {
    g_autofree guint *lane_of = g_new0(guint, count);
    const guint lane_count = number_lanes(tickets, count, lane_of);
    g_autofree Lane *lanes = g_new0(Lane, lane_count);
    g_autofree CauseShare *shares = lane_count > 1 ? g_new0(CauseShare, count) : NULL;
    g_autofree CauseShare **causes_of = shares ? match_causes(tickets, count, shares) : NULL;
    g_autoptr(GPtrArray) open_cells = g_ptr_array_new();
    const Sweep sweep = {tickets, lanes, lane_of, open_cells, causes_of, pieces};
    g_autoptr(GArray) events = list_events(&sweep, count, exposure->observed);
    g_autofree Leaders *trees = g_new0(Leaders, 2 * ((size_t)count + lane_count));
    for (size_t i = 0, used = 0; i < lane_count; used += lanes[i++].size + 1) {
        lanes[i].tree = trees + 2 * used;
        lanes[i].last_piece = G_MAXUINT;
    }
    const Event *all = (const Event *)events->data;
    for (guint i = 0; i + 1 < events->len; i++) {
        apply(&sweep, &all[i]);
        exposure_cut(exposure, (Span){all[i].time, all[i + 1].time}, scratch);
        for (guint k = 0; k < scratch->len; k++) {
            add_pieces(&sweep, span_set_at(scratch, k));
        }
    }
}

void pieces_cut(const SettledTicket *tickets, guint count, const Exposure *exposure,
                SpanSet *scratch, GArray *pieces) {
    if (count > 1) {
        sweep_tickets(tickets, count, exposure, scratch, pieces);
        return;
    }
    exposure_cut(exposure, span_clip(tickets->span, exposure->observed), scratch);
    for (guint i = 0; i < scratch->len; i++) {
        const Piece piece = {span_set_at(scratch, i), tickets->row, tickets->depth, 0,
                             tickets->depth >= NEARLY_WHOLE};
        g_array_append_val(pieces, piece);
    }
}
