#include "ingest/tickets/identity.h"

#include <math.h>
#include <string.h>

/* A piece that ends at 23:59 runs up to one that starts at 00:00. */
#define LONGEST_SEAM MINUTE

typedef struct {
    const Ticket *ticket;
    const TicketVersion *version;
    Standing *standing;
} Entry;

typedef int (*Order)(const Ticket *a, const Ticket *b);

static int first_difference(const int64_t *leads, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (leads[i] != 0) {
            return leads[i] > 0 ? 1 : -1;
        }
    }
    return 0;
}
#define IN_TURN(...)                                                                               \
    first_difference((const int64_t[]){__VA_ARGS__},                                               \
                     sizeof(const int64_t[]){__VA_ARGS__} / sizeof(int64_t))

static int compare(int64_t a, int64_t b) {
    return (a > b) - (a < b);
}

static int as_one(G_GNUC_UNUSED const Ticket *a, G_GNUC_UNUSED const Ticket *b) {
    return 0;
}

static int by_start(const Ticket *a, const Ticket *b) {
    return compare(a->span.start, b->span.start);
}

static int by_place(const Ticket *a, const Ticket *b) {
    return IN_TURN(a->site - b->site, strcmp(a->cell, b->cell), a->is_paused - b->is_paused);
}

static int by_place_and_start(const Ticket *a, const Ticket *b) {
    return IN_TURN(by_place(a, b), by_start(a, b));
}

static int by_place_and_plan(const Ticket *a, const Ticket *b) {
    return IN_TURN(by_place(a, b), a->is_planned - b->is_planned);
}

static int by_fault(const Ticket *a, const Ticket *b) {
    return IN_TURN(by_place(a, b), strcmp(a->type, b->type), strcmp(a->cause, b->cause),
                   strcmp(a->severity, b->severity));
}

static int by_content(const Ticket *a, const Ticket *b) {
    const double depths[] = {fmax(a->depth, -1), fmax(b->depth, -1)};
    return IN_TURN(by_start(a, b), compare(a->span.end, b->span.end),
                   compare(a->updated, b->updated), by_fault(a, b), a->is_planned - b->is_planned,
                   (depths[0] > depths[1]) - (depths[0] < depths[1]), strcmp(a->excuse, b->excuse),
                   strcmp(a->details, b->details), a->is_filtered - b->is_filtered,
                   a->is_of_other_site - b->is_of_other_site);
}

/* The one order of versions. A file may have a row for each service, of which a filter picks some,
 * so there a filtered row is no later word than its equal. */
static int newest_first(const TicketVersion *left, const TicketVersion *right) {
    const Ticket *a = &left->ticket;
    const Ticket *b = &right->ticket;
    const bool has_id = a->id[0] != '\0';
    return IN_TURN(has_id ? compare(b->updated, a->updated) : 0,
                   ticket_is_open(a) - ticket_is_open(b),
                   recency_compare(right->export, left->export), a->is_filtered - b->is_filtered,
                   has_id ? 0 : compare(b->span.end, a->span.end), b->row - a->row);
}

static int by_group_and_age(gconstpointer left, gconstpointer right, gpointer groups) {
    const Entry *a = left;
    const Entry *b = right;
    const int order = (*(const Order *)groups)(a->ticket, b->ticket);
    return order != 0 ? order : newest_first(a->version, b->version);
}

/* A rule is given rows that stand, the newest first, and strikes some of them out. */
typedef void (*Rule)(Entry *rows, guint count);

static void apply(GArray *entries, Order groups, Rule rule) {
    g_array_sort_with_data(entries, by_group_and_age, (gpointer)&groups);
    Entry *rows = (Entry *)entries->data;
    for (guint first = 0, end = 0; first < entries->len; first = end) {
        while (end < entries->len && groups(rows[first].ticket, rows[end].ticket) == 0) {
            end++;
        }
        if (end - first > 1) {
            rule(rows + first, end - first);
        }
    }
    guint kept = 0;
    for (guint i = 0; i < entries->len; i++) {
        rows[kept] = rows[i];
        kept += rows[i].standing->stands;
    }
    g_array_set_size(entries, kept);
}

static void drop_repeats(Entry *rows, guint count) {
    for (guint i = 1; i < count; i++) {
        *rows[i].standing = (Standing){false, rows[0].version};
    }
}

/* Going backwards, each place's later pieces are met first. */
static void restore_earlier_pieces(Entry *rows, guint count) {
    const Order order = by_place_and_start;
    g_qsort_with_data(rows, (int)count, sizeof *rows, by_group_and_age, (gpointer)&order);
    const Ticket *next = NULL;
    for (guint i = count; i-- > 0;) {
        const Span span = rows[i].ticket->span;
        rows[i].standing->stands |= next != NULL && by_place(next, rows[i].ticket) == 0 &&
                                    span.start < next->span.start && span.end <= next->span.start &&
                                    next->span.start - span.end <= LONGEST_SEAM;
        const bool is_earlier = i == 0 || order(rows[i - 1].ticket, rows[i].ticket) != 0;
        next = rows[i].standing->stands && is_earlier ? rows[i].ticket : next;
    }
}

/* A row that was updated later corrects this one, unless it starts after this one was done with. */
static void drop_outdated(Entry *rows, guint count) {
    Instant newer_start = INSTANT_FOREVER;
    for (guint i = 0, newer = 0; i < count; i++) {
        const Ticket *ticket = rows[i].ticket;
        for (; rows[newer].ticket->updated > ticket->updated; newer++) {
            newer_start = MIN(newer_start, rows[newer].ticket->span.start);
        }
        rows[i].standing->stands =
            newer == 0 || newer_start > MAX(ticket->span.end, ticket->updated);
    }
    restore_earlier_pieces(rows, count);
}

static int by_time_unless_overlapping(gconstpointer left, gconstpointer right) {
    const Span *a = left;
    const Span *b = right;
    return (a->start >= b->end) - (b->start >= a->end);
}

static void drop_overlapped(Entry *rows, guint count) {
    g_autofree Span *spans = g_new(Span, count);
    g_autoptr(GTree) taken = g_tree_new(by_time_unless_overlapping);
    for (guint i = 0; i < count; i++) {
        const Span own = rows[i].ticket->span;
        spans[i] = (Span){own.start, MAX(own.end, own.start + 1)};
        for (const Span *newer = NULL; (newer = g_tree_lookup(taken, &spans[i])) != NULL;) {
            rows[i].standing->stands = false;
            spans[i] = span_hull(spans[i], *newer);
            g_tree_remove(taken, newer);
        }
        g_tree_insert(taken, &spans[i], &spans[i]);
    }
}

/* Planned work and a fault may look alike, but so may one row before and after --planned changed.
 */
static void drop_same_fault(Entry *rows, guint count) {
    const Ticket *newest[2] = {NULL, NULL}; /* unplanned and planned */
    for (guint i = 0; i < count; i++) {
        const Ticket *ticket = rows[i].ticket;
        const Ticket *other = newest[!ticket->is_planned];
        rows[i].standing->stands = newest[ticket->is_planned] == NULL &&
                                   (other == NULL || other->import == ticket->import ||
                                    other->span.end != ticket->span.end);
        newest[ticket->is_planned] = rows[i].standing->stands ? ticket : newest[ticket->is_planned];
    }
}

/* An open row ends nowhere if its ticket moves. An export of changes may hold no new ticket, and so
 * reach less far; but an end shows that it is the newer too. */
static void drop_left_open(Entry *rows, guint count) {
    Recency newest = rows[0].version->export;
    const Ticket *last_to_end = NULL;
    for (guint i = 0; i < count; i++) {
        const Ticket *ticket = rows[i].ticket;
        if (recency_compare(rows[i].version->export, newest) > 0) {
            newest = rows[i].version->export;
        }
        if (!ticket_is_open(ticket) &&
            (last_to_end == NULL || ticket->span.end > last_to_end->span.end)) {
            last_to_end = ticket;
        }
    }
    for (guint i = 0; i < count; i++) {
        const Recency own = rows[i].version->export;
        const bool is_outlived = last_to_end != NULL && last_to_end->import != own.import &&
                                 last_to_end->span.end > own.reach;
        rows[i].standing->stands =
            !ticket_is_open(rows[i].ticket) || (own.import == newest.import && !is_outlived);
    }
}

/* Of the newest export's, an open one is the longest. */
static void keep_longest(Entry *rows, guint count) {
    const Entry *longest = NULL;
    for (const Entry *row = rows; row < rows + count; row++) {
        row->standing->stands = false;
        if (!row->ticket->is_filtered &&
            (longest == NULL || (row->ticket->import == longest->ticket->import &&
                                 row->ticket->span.end > longest->ticket->span.end))) {
            longest = row;
        }
    }
    if (longest != NULL) {
        longest->standing->stands = true;
    }
}

void ticket_identity_judge(const TicketVersion *rows, size_t count, Standing *standings) {
    g_autoptr(GArray) entries = g_array_sized_new(FALSE, FALSE, sizeof(Entry), (guint)count);
    for (size_t i = 0; i < count; i++) {
        standings[i] = (Standing){true, NULL};
        const Entry entry = {&rows[i].ticket, &rows[i], &standings[i]};
        g_array_append_val(entries, entry);
    }
    apply(entries, by_content, drop_repeats);
    if (count > 0 && rows[0].ticket.id[0] != '\0') {
        apply(entries, as_one, drop_outdated);
        apply(entries, by_place, drop_overlapped);
        apply(entries, by_start, drop_left_open);
    } else {
        apply(entries, by_fault, drop_same_fault);
        apply(entries, by_start, drop_left_open);
        apply(entries, by_place_and_plan, keep_longest);
    }
}
