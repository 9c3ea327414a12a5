#include "ingest/tickets/state_log.h"

#include "db/tickets.h"

#include <string.h>

/* Maps a text to an array of the tickets that are open under it, at most one for each cell. */
typedef GHashTable Tracks;

typedef struct {
    Tracks *by_id; /* an id that has both states is one fault; others only number the rows */
    Tracks *by_cause;
    Tracks *pauses;
} Open;

static Tracks *tracks_new(void) {
    return g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)g_ptr_array_unref);
}

static gboolean has_cell(gconstpointer ticket, gconstpointer cell) {
    return strcmp(((const Ticket *)ticket)->cell, cell) == 0;
}

/* An event that repeats one which is open adds nothing. */
static void begin(Tracks *tracks, const char *key, Ticket *event) {
    GPtrArray *track = g_hash_table_lookup(tracks, key);
    if (track == NULL) {
        track = g_ptr_array_new();
        g_hash_table_insert(tracks, (char *)key, track);
    }
    if (!g_ptr_array_find_with_equal_func(track, event->cell, has_cell, NULL)) {
        event->is_current = true;
        g_ptr_array_add(track, event);
    }
}

/* An event of no cell is one of every cell, and so is a pause. */
static bool end_cells(GPtrArray *track, const Ticket *event) {
    const guint before = track->len;
    for (guint i = before; i-- > 0;) {
        Ticket *open = g_ptr_array_index(track, i);
        if (has_cell(event, "") || has_cell(event, open->cell) ||
            (open->is_paused && has_cell(open, ""))) {
            open->span.end = event->span.start;
            g_ptr_array_remove_index_fast(track, i);
        }
    }
    return track->len < before;
}

static bool end_track(Tracks *tracks, const char *key, const Ticket *event) {
    GPtrArray *track = g_hash_table_lookup(tracks, key);
    return track != NULL && end_cells(track, event);
}

static bool end_all(Tracks *tracks, const Ticket *event) {
    bool has_ended = false;
    GHashTableIter iterator;
    g_hash_table_iter_init(&iterator, tracks);
    for (gpointer track = NULL;
         g_hash_table_size(tracks) > 0 && g_hash_table_iter_next(&iterator, NULL, &track);) {
        has_ended |= end_cells(track, event);
        if (((GPtrArray *)track)->len == 0) {
            g_hash_table_iter_remove(&iterator);
        }
    }
    return has_ended;
}

/* A cause that no down has, such as "recovered", does not say which fault has ended. */
static bool apply_up(const Open *open, const StateEvent *up) {
    const Ticket *event = &up->ticket;
    if (up->has_paired_id) {
        return end_track(open->by_id, event->id, event);
    }
    if (!up->has_down_cause) {
        return end_all(open->by_cause, event);
    }
    const bool has_ended = end_track(open->by_cause, event->cause, event);
    return end_track(open->by_cause, "", event) || has_ended;
}

/* The events come as ups, pauses and downs. Of a down and an up in one second, the one that changes
 * the state is taken to come first; a pause comes last. */
static void apply_second(const Open *open, StateEvent *events, size_t count, PairCounts *counts) {
    g_autoptr(GPtrArray) idle_ups = g_ptr_array_new();
    for (StateEvent *event = events; event < events + count; event++) {
        Ticket *ticket = &event->ticket;
        const bool resumes = event->state != STATE_PAUSED && end_all(open->pauses, ticket);
        if (event->state == STATE_UP && !apply_up(open, event)) {
            g_ptr_array_add(idle_ups, event);
            counts->lone_ups -= resumes;
        } else if (event->state == STATE_DOWN && event->has_paired_id) {
            begin(open->by_id, ticket->id, ticket);
        } else if (event->state == STATE_DOWN) {
            begin(open->by_cause, ticket->cause, ticket);
        }
    }
    for (guint i = 0; i < idle_ups->len; i++) {
        counts->lone_ups += !apply_up(open, g_ptr_array_index(idle_ups, i));
    }
    for (StateEvent *event = events; event < events + count; event++) {
        if (event->state == STATE_PAUSED) {
            end_all(open->by_id, &event->ticket);
            end_all(open->by_cause, &event->ticket);
            begin(open->pauses, "", &event->ticket);
        }
    }
}

/* Makes current the events that begin a ticket, and gives them their ends. */
static void pair_events(StateEvent *events, size_t count, PairCounts *counts) {
    const Open open = {tracks_new(), tracks_new(), tracks_new()};
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && events[end].ticket.span.start == events[first].ticket.span.start) {
            end++;
        }
        apply_second(&open, events + first, end - first, counts);
    }
    g_hash_table_unref(open.by_id);
    g_hash_table_unref(open.by_cause);
    g_hash_table_unref(open.pauses);
}

static bool pair_once(Db *db, LogStretch stretch, SpanSet *old_pairs, bool *is_any_open,
                      PairCounts *counts, GError **error) {
    g_autoptr(GArray) events = g_array_new(FALSE, FALSE, sizeof(StateEvent));
    g_autoptr(GStringChunk) texts = g_string_chunk_new(4096);
    bool ok = db_events_reopen(db, stretch, events, texts, old_pairs, error);
    pair_events((StateEvent *)events->data, events->len, counts);
    for (guint i = 0; ok && i < events->len; i++) {
        Ticket *ticket = &g_array_index(events, StateEvent, i).ticket;
        if (ticket->is_current) {
            counts->downs += !ticket->is_paused;
            *is_any_open |= ticket_is_open(ticket);
            ok = db_ticket_add(db, ticket, error);
        }
    }
    return ok;
}

/* Goes on past the change, in ever longer steps, to a time at which nothing is open or was open. */
static bool pair_stretch(Db *db, LogStretch stretch, PairCounts *counts, GError **error) {
    Instant old_end = INSTANT_DAWN;
    for (Instant paired_until = INSTANT_DAWN;;) {
        g_autoptr(GArray) old_pairs = g_array_new(FALSE, FALSE, sizeof(Span));
        bool is_any_open = false;
        if (!pair_once(db, stretch, old_pairs, &is_any_open, counts, error)) {
            return false;
        }
        for (guint i = 0; i < old_pairs->len; i++) {
            const Span pair = g_array_index(old_pairs, Span, i);
            old_end = pair.start > paired_until ? MAX(old_end, pair.end) : old_end;
        }
        if (stretch.until >= stretch.last || (!is_any_open && old_end <= stretch.until)) {
            return true;
        }
        paired_until = stretch.until;
        stretch.until += 2 * (stretch.until - stretch.since + 1);
        stretch.since = paired_until + 1;
    }
}

typedef bool (*StretchFinder)(Db *db, ImportId import, GArray *stretches, GError **error);

static bool pair_stretches(Db *db, StretchFinder find, ImportId import, PairCounts *counts,
                           GError **error) {
    g_autoptr(GArray) stretches = log_stretches_new();
    bool ok = find(db, import, stretches, error);
    for (guint i = 0; ok && i < stretches->len; i++) {
        ok = pair_stretch(db, g_array_index(stretches, LogStretch, i), counts, error);
    }
    return ok;
}

bool state_log_pair(Db *db, ImportId import, PairCounts *counts, GError **error) {
    return pair_stretches(db, db_events_finish_import, import, counts, error);
}

bool state_log_pair_aliases(Db *db, ImportId site_list, GError **error) {
    return pair_stretches(db, db_events_of_aliases, site_list, &(PairCounts){0}, error);
}

bool state_log_remove_import(Db *db, ImportId import, GError **error) {
    return pair_stretches(db, db_events_remove_import, import, &(PairCounts){0}, error);
}
