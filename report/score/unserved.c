#include "report/score/unserved.h"

#include "model/network/cutoff.h"

/* The replay tells only of sites that are down. So each gets a probe, the vertex `count` further
 * on, which is down all the time and is cut off whenever its site has no service. */
GPtrArray *unserved_find(const Backhaul *backhaul, Span window) {
    const guint count = backhaul->vertex_count;
    g_autoptr(GArray) outages = g_array_new(FALSE, FALSE, sizeof(SiteSpan));
    g_autoptr(GArray) edges = g_array_new(FALSE, FALSE, sizeof(Edge));
    g_autofree bool *is_root = g_new0(bool, 2 * (gsize)count);
    GPtrArray *sets = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    g_array_append_vals(edges, backhaul->graph->edges, backhaul->graph->edge_count);
    for (guint v = 0; v < count; v++) {
        const Score *site = backhaul->scores[v];
        for (guint i = 0; site != NULL && i < site->downtime->len; i++) {
            const Downtime *piece = score_piece(site, i);
            g_array_append_vals(outages, &(SiteSpan){v, piece->span}, piece->is_full ? 1 : 0);
        }
        is_root[v] = backhaul->is_root[v];
        if (!is_root[v]) {
            g_array_append_vals(edges, &(Edge){v, count + v}, 1);
            g_array_append_vals(outages, &(SiteSpan){count + v, window}, 1);
        }
        g_ptr_array_add(sets, span_set_new());
    }
    g_autoptr(Graph) graph = graph_new(2 * count, (const Edge *)edges->data, edges->len);
    g_autoptr(GArray) found = cutoff_find(graph, is_root, outages);
    for (guint i = 0; i < found->len; i++) {
        const SiteSpan *part = &g_array_index(found, SiteSpan, i);
        if (part->site >= count) {
            span_set_add(g_ptr_array_index(sets, part->site - count), part->span);
        }
    }
    for (guint v = 0; v < count; v++) {
        span_set_normalise(g_ptr_array_index(sets, v));
    }
    return sets;
}
