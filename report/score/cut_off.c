#include "report/score/cut_off.h"

#include "core/text.h"
#include "model/network/cutoff.h"

#define LINK_WORDS "link|links|backhaul|transmission|fibre|fiber|microwave"

/* A partial outage cuts nothing off, but may itself lie in time that is cut off. So it is replayed
 * on a leaf that hangs on its site: the vertex `count` further on. */
static GArray *replay(const Backhaul *backhaul) {
    const guint count = backhaul->vertex_count;
    g_autoptr(GArray) outages = g_array_new(FALSE, FALSE, sizeof(SiteSpan));
    g_autoptr(GArray) edges = g_array_new(FALSE, FALSE, sizeof(Edge));
    g_array_append_vals(edges, backhaul->graph->edges, backhaul->graph->edge_count);
    g_autofree bool *is_root = g_new0(bool, 2 * (gsize)count);
    for (guint v = 0; v < count; v++) {
        const Score *site = v < backhaul->topology->names->len ? backhaul->scores[v] : NULL;
        bool has_leaf = false;
        for (guint i = 0; site != NULL && i < site->downtime->len; i++) {
            const Downtime *piece = score_piece(site, i);
            const SiteSpan outage = {piece->is_full ? v : count + v, piece->span};
            g_array_append_val(outages, outage);
            has_leaf |= !piece->is_full;
        }
        const Edge to_leaf = {v, count + v};
        g_array_append_vals(edges, &to_leaf, has_leaf ? 1 : 0);
        is_root[v] = backhaul->is_root[v];
    }
    g_autoptr(Graph) graph = graph_new(2 * count, (const Edge *)edges->data, edges->len);
    GArray *cutoffs = cutoff_find(graph, is_root, outages);
    for (guint i = 0; i < cutoffs->len; i++) {
        g_array_index(cutoffs, SiteSpan, i).site %= MAX(1, count);
    }
    return cutoffs;
}

/* The sites that some path of links with no failure rate joins to a gateway. */
static Forest find_safely_linked(const Backhaul *backhaul) {
    g_autofree bool *never_fails = g_new0(bool, backhaul->graph->edge_count);
    for (guint i = 0; i < backhaul->graph->edge_count; i++) {
        never_fails[i] = backhaul->topology->links[i].down == 0;
    }
    return forest_grow(backhaul->graph, backhaul->is_root, never_fails);
}

static bool blames_link(const char *cause, char *const *named) {
    g_autofree char *key = named[0] != NULL ? text_key(cause) : text_slug(cause);
    return named[0] != NULL ? g_strv_contains((const char *const *)named, key)
                            : text_slug_has(key, LINK_WORDS);
}

static void add_link_failures(const Backhaul *backhaul, const char *link_causes, GPtrArray *sets) {
    g_auto(GStrv) named = g_strsplit(link_causes, "\n", -1);
    g_auto(Forest) safe = find_safely_linked(backhaul);
    /* Causes that are alike have one address, so each is judged once. */
    g_autoptr(GHashTable) judged = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) of_links = g_hash_table_new(NULL, NULL);
    for (guint v = 0; v < backhaul->vertex_count; v++) {
        const Score *site = safe.is_reached[v] ? NULL : backhaul->scores[v];
        for (guint i = 0; site != NULL && i < site->downtime->len; i++) {
            const Downtime *piece = score_piece(site, i);
            if (g_hash_table_add(judged, (gpointer)piece->cause) &&
                blames_link(piece->cause, named)) {
                g_hash_table_add(of_links, (gpointer)piece->cause);
            }
            if (piece->is_full && g_hash_table_contains(of_links, piece->cause)) {
                span_set_add(g_ptr_array_index(sets, v), piece->span);
            }
        }
    }
}

GPtrArray *cut_off_find(const Backhaul *backhaul, const char *link_causes) {
    GPtrArray *sets = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (guint v = 0; v < backhaul->vertex_count; v++) {
        g_ptr_array_add(sets, span_set_new());
    }
    g_autoptr(GArray) parts = replay(backhaul);
    for (guint i = 0; i < parts->len; i++) {
        const SiteSpan *part = &g_array_index(parts, SiteSpan, i);
        span_set_add(g_ptr_array_index(sets, part->site), part->span);
    }
    add_link_failures(backhaul, link_causes, sets);
    for (guint v = 0; v < backhaul->vertex_count; v++) {
        span_set_normalise(g_ptr_array_index(sets, v));
    }
    return sets;
}
