#include "ingest/tickets/identity.h"

#include <string.h>

/* A piece that ends at 23:59 runs up to one that starts at 00:00. */
#define LONGEST_SEAM MINUTE

typedef struct {
    const Ticket *ticket;
    Standing *standing;
} Entry;

static int compare(int64_t a, int64_t b) {
    return (a > b) - (a < b);
}

/* Leaves out whether it is planned, which comes from the settings as much as from the row. */
static int compare_content(const Ticket *a, const Ticket *b) {
    const int64_t numbers[][2] = {{a->site, b->site},
                                  {a->span.start, b->span.start},
                                  {a->updated, b->updated},
                                  {a->span.end, b->span.end},
                                  {strcmp(a->type, b->type), 0},
                                  {strcmp(a->cause, b->cause), 0},
                                  {strcmp(a->severity, b->severity), 0},
                                  {a->is_filtered, b->is_filtered}};
    int order = 0;
    for (size_t i = 0; order == 0 && i < G_N_ELEMENTS(numbers); i++) {
        order = compare(numbers[i][0], numbers[i][1]);
    }
    return order;
}

static int by_content(gconstpointer left, gconstpointer right) {
    return compare_content(((const Entry *)left)->ticket, ((const Entry *)right)->ticket);
}

static int by_site_and_loading(gconstpointer left, gconstpointer right) {
    const Ticket *a = ((const Entry *)left)->ticket;
    const Ticket *b = ((const Entry *)right)->ticket;
    const int by_loading =
        a->import != b->import ? compare(a->import, b->import) : compare(a->row, b->row);
    return a->site != b->site ? compare(a->site, b->site) : by_loading;
}

static Entry entry_at(const GArray *entries, guint index) {
    return g_array_index(entries, Entry, index);
}

/* Needs the entries by content; the sort is stable, so equal ones stand in loading order. */
static void mark_repeats(const GArray *entries) {
    for (guint i = 0; i + 1 < entries->len; i++) {
        const Ticket *a = entry_at(entries, i).ticket;
        const Ticket *b = entry_at(entries, i + 1).ticket;
        if (compare_content(a, b) == 0 &&
            (a->is_planned == b->is_planned || a->import != b->import)) {
            *entry_at(entries, i).standing = STANDING_REPEATED;
        }
    }
}

/* Needs the entries by content. Going backwards, each site's later pieces are met first. */
static void drop_outdated(const GArray *entries) {
    Instant newest = INSTANT_DAWN;
    for (guint i = 0; i < entries->len; i++) {
        newest = MAX(newest, entry_at(entries, i).ticket->updated);
    }
    const Ticket *next = NULL;
    for (guint i = entries->len; i-- > 0;) {
        const Entry entry = entry_at(entries, i);
        const Ticket *ticket = entry.ticket;
        if (*entry.standing != STANDING_CURRENT) {
            continue;
        }
        const bool runs_up_to_next = next != NULL && next->site == ticket->site &&
                                     ticket->span.start < next->span.start &&
                                     ticket->span.end <= next->span.start &&
                                     next->span.start - ticket->span.end <= LONGEST_SEAM;
        if (ticket->updated == newest || runs_up_to_next) {
            next = ticket;
        } else {
            *entry.standing = STANDING_REPLACED;
        }
    }
}

static bool collides(Span a, Span b) {
    return a.start == b.start || (a.start < b.end && b.start < a.end);
}

/* `pieces` are one site's current rows, in order of start, of which no two collide. */
static void place(GArray *pieces, Entry entry) {
    const Span span = entry.ticket->span;
    guint end = pieces->len;
    while (end > 0 && entry_at(pieces, end - 1).ticket->span.start > span.start &&
           !collides(entry_at(pieces, end - 1).ticket->span, span)) {
        end--;
    }
    guint first = end;
    for (; first > 0 && collides(entry_at(pieces, first - 1).ticket->span, span); first--) {
        if (ticket_is_open(entry.ticket) && !ticket_is_open(entry_at(pieces, first - 1).ticket)) {
            *entry.standing = STANDING_REPLACED;
            return;
        }
    }
    for (guint i = first; i < end; i++) {
        *entry_at(pieces, i).standing = STANDING_REPLACED;
    }
    g_array_remove_range(pieces, first, end - first);
    g_array_insert_val(pieces, first, entry);
}

/* Rows of one file may be one for each service, of which the filter picks some. So there a filtered
 * row only takes the place of an open one that it ends. */
static bool is_withdrawn_by(const Ticket *piece, const Ticket *filtered) {
    if (filtered->updated != INSTANT_DAWN || !collides(piece->span, filtered->span)) {
        return false;
    }
    return ticket_is_open(piece) != ticket_is_open(filtered) ? ticket_is_open(piece)
                                                             : piece->import != filtered->import;
}

static void withdraw(GArray *pieces, const Ticket *filtered) {
    for (guint i = pieces->len; i-- > 0;) {
        if (is_withdrawn_by(entry_at(pieces, i).ticket, filtered)) {
            *entry_at(pieces, i).standing = STANDING_REPLACED;
            g_array_remove_index(pieces, i);
        }
    }
}

static void replay_pieces(const GArray *entries) {
    g_autoptr(GArray) pieces = g_array_new(FALSE, FALSE, sizeof(Entry));
    for (guint i = 0; i < entries->len; i++) {
        const Entry entry = entry_at(entries, i);
        if (i > 0 && entry.ticket->site != entry_at(entries, i - 1).ticket->site) {
            g_array_set_size(pieces, 0);
        }
        if (*entry.standing != STANDING_CURRENT) {
            continue;
        }
        if (entry.ticket->is_filtered) {
            withdraw(pieces, entry.ticket);
        } else {
            place(pieces, entry);
        }
    }
}

static bool is_described_alike(const Ticket *a, const Ticket *b) {
    return a->is_planned == b->is_planned && strcmp(a->type, b->type) == 0 &&
           strcmp(a->cause, b->cause) == 0 && strcmp(a->severity, b->severity) == 0;
}

/* An open row and an ended one that are alike are one fault, before and after its end. */
static void drop_since_ended(const GArray *entries) {
    for (guint i = 0; i < entries->len; i++) {
        const Entry entry = entry_at(entries, i);
        for (guint k = 0; k < entries->len && ticket_is_open(entry.ticket) &&
                          *entry.standing == STANDING_CURRENT;
             k++) {
            const Ticket *other = entry_at(entries, k).ticket;
            if (!ticket_is_open(other) && is_described_alike(entry.ticket, other) &&
                (!other->is_filtered || other->import > entry.ticket->import)) {
                *entry.standing = STANDING_REPLACED;
            }
        }
    }
}

static bool wins_without_id(const Ticket *later, const Ticket *earlier) {
    if (later->import == earlier->import) {
        return later->span.end >= earlier->span.end;
    }
    return !ticket_is_open(later) || ticket_is_open(earlier);
}

static void replay_without_id(const GArray *entries) {
    drop_since_ended(entries);
    Entry holders[2] = {{0}}; /* unplanned and planned */
    for (guint i = 0; i < entries->len; i++) {
        const Entry entry = entry_at(entries, i);
        Entry *holder = &holders[entry.ticket->is_planned ? 1 : 0];
        if (*entry.standing != STANDING_CURRENT || entry.ticket->is_filtered) {
            continue;
        }
        if (holder->ticket == NULL) {
            *holder = entry;
        } else if (wins_without_id(entry.ticket, holder->ticket)) {
            *holder->standing = STANDING_REPLACED;
            *holder = entry;
        } else {
            *entry.standing = STANDING_REPLACED;
        }
    }
}

void ticket_identity_judge(const Ticket *rows, size_t count, Standing *standings) {
    g_autoptr(GArray) entries = g_array_sized_new(FALSE, FALSE, sizeof(Entry), (guint)count);
    for (size_t i = 0; i < count; i++) {
        standings[i] = STANDING_CURRENT;
        const Entry entry = {&rows[i], &standings[i]};
        g_array_append_val(entries, entry);
    }
    const bool has_id = count > 0 && rows[0].id[0] != '\0';
    g_array_sort(entries, by_content);
    mark_repeats(entries);
    if (has_id) {
        drop_outdated(entries);
    }
    g_array_sort(entries, by_site_and_loading);
    if (has_id) {
        replay_pieces(entries);
    } else {
        replay_without_id(entries);
    }
}
