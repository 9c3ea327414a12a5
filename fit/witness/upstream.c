#include "fit/witness/upstream.h"

#include "db/links.h"
#include "fit/outages/settled.h"

typedef struct {
    SiteId site;
    GPtrArray *neighbours; /* of Node */
    SpanSet *down;
    bool is_gateway;
    uint64_t search; /* the last that came by */
} Node;

struct Upstream {
    GHashTable *nodes; /* by site */
    uint64_t searches;
};

static void free_node(gpointer data) {
    Node *node = data;
    g_ptr_array_unref(node->neighbours);
    g_array_unref(node->down);
    g_free(node);
}

static Node *node_of(const Upstream *upstream, SiteId site) {
    Node *node = g_hash_table_lookup(upstream->nodes, &site);
    if (node == NULL) {
        node = g_memdup2(&(Node){site, g_ptr_array_new(), .down = span_set_new()}, sizeof(Node));
        g_hash_table_insert(upstream->nodes, &node->site, node);
    }
    return node;
}

Upstream *upstream_read(Db *db, const Inventory *inventory, GError **error) {
    g_autoptr(GArray) links = g_array_new(FALSE, FALSE, sizeof(Link));
    g_autoptr(GStringChunk) names = g_string_chunk_new(4096);
    if (!db_links_read(db, links, names, error)) {
        return NULL;
    }
    Upstream *upstream = g_new(Upstream, 1);
    *upstream = (Upstream){g_hash_table_new_full(g_int64_hash, g_int64_equal, NULL, free_node), 0};
    for (guint i = 0; i < links->len; i++) {
        Node *from = node_of(upstream, g_array_index(links, Link, i).from);
        Node *to = node_of(upstream, g_array_index(links, Link, i).to);
        g_ptr_array_add(from->neighbours, to);
        g_ptr_array_add(to->neighbours, from);
    }
    for (guint i = 0; i < inventory->sites->len; i++) {
        const Site *site = &g_array_index(inventory->sites, Site, i);
        Node *node = g_hash_table_lookup(upstream->nodes, &site->id);
        if (node != NULL) {
            node->is_gateway = site->is_gateway;
        }
    }
    return upstream;
}

void upstream_free(Upstream *upstream) {
    g_hash_table_unref(upstream->nodes);
    g_free(upstream);
}

void upstream_add_site(Upstream *upstream, SiteId site, const GArray *tickets,
                       const SpanSet *maintenance) {
    const Node *node = g_hash_table_lookup(upstream->nodes, &site);
    if (node == NULL) {
        return;
    }
    span_set_add_all(node->down, maintenance);
    for (guint i = 0; i < tickets->len; i++) {
        const SettledTicket *ticket = settled_at(tickets, i);
        if (ticket->depth >= 1 && !ticket->row->is_paused &&
            (ticket->row->cell[0] == '\0' || ticket->row->is_planned)) {
            span_set_add(node->down, ticket->span);
        }
    }
    span_set_normalise(node->down);
}

/* `until` is lowered to the next change of any site on which the answer rests. */
static bool has_way(Upstream *upstream, Node *from, Instant time, Instant *until) {
    g_autoptr(GPtrArray) reached = g_ptr_array_new();
    g_ptr_array_add(reached, from);
    from->search = ++upstream->searches;
    for (guint i = 0; i < reached->len; i++) {
        const Node *node = g_ptr_array_index(reached, i);
        const guint next = span_set_first_after(node->down, time);
        if (node != from && next < node->down->len) {
            const Span down = span_set_at(node->down, next);
            *until = MIN(*until, down.start <= time ? down.end : down.start);
            if (down.start <= time) {
                continue;
            }
        }
        if (node->is_gateway) {
            return true;
        }
        for (guint k = 0; k < node->neighbours->len; k++) {
            Node *neighbour = g_ptr_array_index(node->neighbours, k);
            if (neighbour->search != from->search) {
                neighbour->search = from->search;
                g_ptr_array_add(reached, neighbour);
            }
        }
    }
    return false;
}

void upstream_find(Upstream *upstream, SiteId site, Span span, SpanSet *cut_off) {
    Node *node = g_hash_table_lookup(upstream->nodes, &site);
    Instant until = INSTANT_FOREVER;
    if (node == NULL || !has_way(upstream, node, INSTANT_DAWN, &until)) {
        return;
    }
    for (Instant time = span.start; time < span.end; time = until) {
        until = span.end;
        if (!has_way(upstream, node, time, &until)) {
            span_set_add(cut_off, (Span){time, until});
        }
    }
}
