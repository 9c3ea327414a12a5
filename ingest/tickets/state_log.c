#include "ingest/tickets/state_log.h"

#include "db/tickets.h"

#include <string.h>

/* Pairs one site's events from one source. */
typedef struct {
    Db *db;
    PairCounts *counts;
    GHashTable *down_ids;
    GHashTable *up_ids;
    GHashTable *open; /* the ticket that is open on each track */
} Pairer;

/* An id that has both states is one fault among several, and has a track of its own. Other ids
 * only number the log's rows. */
static char *track_of(const Pairer *pairer, const StateEvent *event) {
    char *id = (char *)event->ticket.id;
    return g_hash_table_contains(pairer->down_ids, id) && g_hash_table_contains(pairer->up_ids, id)
               ? id
               : "";
}

static bool store(const Pairer *pairer, Ticket *ticket, GError **error) {
    pairer->counts->downs++;
    ticket->is_from_log = true;
    return db_ticket_add(pairer->db, ticket, error);
}

/* Of a down and an up in one second, the one that changes the state is taken to come first. */
static bool apply_second(Pairer *pairer, StateEvent *events, size_t count, GError **error) {
    g_autofree bool *is_used = g_new0(bool, count);
    for (int pass = 0; pass < 3; pass++) {
        for (size_t i = 0; i < count; i++) {
            char *track = track_of(pairer, &events[i]);
            Ticket *open = g_hash_table_lookup(pairer->open, track);
            if (is_used[i] || events[i].is_down != (pass == 1) ||
                events[i].is_down == (open != NULL)) {
                continue;
            }
            is_used[i] = true;
            if (open == NULL) {
                g_hash_table_insert(pairer->open, track, &events[i].ticket);
                continue;
            }
            open->span.end = events[i].ticket.span.start;
            g_hash_table_remove(pairer->open, track);
            if (!store(pairer, open, error)) {
                return false;
            }
        }
    }
    for (size_t i = 0; i < count; i++) {
        pairer->counts->lone_ups += !is_used[i] && !events[i].is_down;
    }
    return true;
}

static bool pair_source(Db *db, StateEvent *events, size_t count, PairCounts *counts,
                        GError **error) {
    g_autoptr(GHashTable) down_ids = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) up_ids = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) open = g_hash_table_new(g_str_hash, g_str_equal);
    Pairer pairer = {db, counts, down_ids, up_ids, open};
    for (size_t i = 0; i < count; i++) {
        g_hash_table_add(events[i].is_down ? down_ids : up_ids, (char *)events[i].ticket.id);
    }
    bool ok = true;
    for (size_t first = 0, end = 0; ok && first < count; first = end) {
        while (end < count && events[end].ticket.span.start == events[first].ticket.span.start) {
            end++;
        }
        ok = apply_second(&pairer, events + first, end - first, error);
    }
    for (size_t i = 0; ok && i < count; i++) {
        if (g_hash_table_lookup(open, track_of(&pairer, &events[i])) == &events[i].ticket) {
            ok = store(&pairer, &events[i].ticket, error);
        }
    }
    return ok;
}

static bool pair_site(Db *db, SiteId site, PairCounts *counts, GError **error) {
    g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(StateEvent));
    g_autoptr(GStringChunk) texts = g_string_chunk_new(4096);
    bool ok = db_event_pairs_clear(db, site, error) && db_events_read(db, site, all, texts, error);
    StateEvent *events = (StateEvent *)all->data;
    for (size_t first = 0, end = 0; ok && first < all->len; first = end) {
        while (end < all->len &&
               strcmp(events[end].ticket.source, events[first].ticket.source) == 0) {
            end++;
        }
        ok = pair_source(db, events + first, end - first, counts, error);
    }
    return ok;
}

static bool pair_sites(Db *db, const GArray *sites, PairCounts *counts, GError **error) {
    bool ok = true;
    for (guint i = 0; ok && i < sites->len; i++) {
        ok = pair_site(db, g_array_index(sites, SiteId, i), counts, error);
    }
    return ok;
}

bool state_log_pair(Db *db, ImportId import, PairCounts *counts, GError **error) {
    g_autoptr(GArray) sites = g_array_new(FALSE, FALSE, sizeof(SiteId));
    return db_event_sites(db, import, sites, error) && pair_sites(db, sites, counts, error);
}

bool state_log_pair_all(Db *db, GError **error) {
    PairCounts counts = {0};
    return state_log_pair(db, ALL_IMPORTS, &counts, error);
}

bool state_log_remove_import(Db *db, ImportId import, GError **error) {
    g_autoptr(GArray) sites = g_array_new(FALSE, FALSE, sizeof(SiteId));
    PairCounts counts = {0};
    return db_event_sites(db, import, sites, error) && db_events_remove_import(db, import, error) &&
           pair_sites(db, sites, &counts, error);
}
