#include "report/score/backhaul.h"

#include "core/text.h"
#include "db/links.h"
#include "db/sites.h"
#include "model/network/cutoff.h"
#include "model/network/mesh_tree.h"

static GArray *links_in_service(const GArray *links, GHashTable *absent) {
    GArray *kept = g_array_new(FALSE, FALSE, sizeof(Link));
    for (guint i = 0; i < links->len; i++) {
        const Link *link = &g_array_index(links, Link, i);
        if (!g_hash_table_contains(absent, &link->from) &&
            !g_hash_table_contains(absent, &link->to)) {
            g_array_append_vals(kept, link, 1);
        }
    }
    return kept;
}

static bool is_among(GHashTable *gateways, const char *name) {
    g_autofree char *key = text_key(name);
    return g_hash_table_contains(gateways, key);
}

static void place_scores(Backhaul *backhaul, const Result *result, GHashTable *gateways) {
    for (guint i = 0; i < result->sites->len; i++) {
        Score *site = &g_array_index(result->sites, Score, i);
        guint vertex = 0;
        if (!topology_find(backhaul->topology, site->fit->name, &vertex)) {
            vertex = backhaul->vertex_count++;
            backhaul->routes[vertex] =
                is_among(gateways, site->fit->name) ? ROUTE_GATEWAY : ROUTE_UNLINKED;
            backhaul->is_root[vertex] = true;
        }
        backhaul->scores[vertex] = site;
    }
}

static void find_routes(Backhaul *backhaul, GHashTable *gateways) {
    const Graph *linked = backhaul->topology->graph;
    bool *is_root = backhaul->is_root;
    for (guint v = 0; v < linked->vertex_count; v++) {
        is_root[v] = is_among(gateways, g_ptr_array_index(backhaul->topology->names, v));
    }
    g_autoptr(MeshTree) tree = mesh_tree_new(linked, is_root);
    for (guint v = 0; v < linked->vertex_count; v++) {
        const Route inner = tree->mesh_of[v] != MESH_NONE ? ROUTE_LINKED : ROUTE_NO_PATH;
        backhaul->routes[v] = is_root[v] ? ROUTE_GATEWAY : inner;
        backhaul->has_gateway |= is_root[v];
        is_root[v] = backhaul->routes[v] != ROUTE_LINKED;
    }
    /* A link that leads to no gateway becomes a loop, so that the others keep their numbers. */
    g_autofree Edge *edges = g_memdup2(linked->edges, linked->edge_count * sizeof(Edge));
    for (guint i = 0; i < linked->edge_count; i++) {
        if (backhaul->routes[edges[i].from] == ROUTE_NO_PATH) {
            edges[i].to = edges[i].from;
        }
    }
    backhaul->graph = graph_new(backhaul->vertex_count, edges, linked->edge_count);
}

static void replay_outages(Backhaul *backhaul) {
    g_autoptr(GArray) outages = g_array_new(FALSE, FALSE, sizeof(SiteSpan));
    backhaul->cut_off = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (guint v = 0; v < backhaul->vertex_count; v++) {
        const Score *site = v < backhaul->topology->names->len ? backhaul->scores[v] : NULL;
        for (guint i = 0; site != NULL && i < site->downtime->len; i++) {
            const Downtime *piece = score_piece(site, i);
            g_array_append_vals(outages, &(SiteSpan){v, piece->span}, piece->is_full ? 1 : 0);
        }
        g_ptr_array_add(backhaul->cut_off, span_set_new());
    }
    g_autoptr(GArray) found = cutoff_find(backhaul->graph, backhaul->is_root, outages);
    for (guint i = 0; i < found->len; i++) {
        const SiteSpan *part = &g_array_index(found, SiteSpan, i);
        span_set_add(g_ptr_array_index(backhaul->cut_off, part->site), part->span);
    }
    for (guint v = 0; v < backhaul->vertex_count; v++) {
        span_set_normalise(g_ptr_array_index(backhaul->cut_off, v));
    }
}

Backhaul *backhaul_new(const Result *result, Topology *topology, GHashTable *gateways) {
    const guint most = topology->names->len + result->sites->len;
    Backhaul *backhaul = g_new(Backhaul, 1);
    *backhaul = (Backhaul){topology, topology->names->len, g_new0(Score *, most),
                           g_new0(Route, most), .is_root = g_new0(bool, most)};
    place_scores(backhaul, result, gateways);
    find_routes(backhaul, gateways);
    replay_outages(backhaul);
    return backhaul;
}

static Backhaul *join_stored(const Result *result, const GArray *stored, const GArray *sites) {
    g_autoptr(GHashTable) gateways = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) absent = g_hash_table_new(g_int64_hash, g_int64_equal);
    for (guint i = 0; i < sites->len; i++) {
        Site *site = &g_array_index(sites, Site, i);
        if (span_length(span_clip(site->service, result->summary.window)) == 0) {
            g_hash_table_add(absent, &site->id);
        } else if (site->is_gateway) {
            g_hash_table_add(gateways, text_key(site->name));
        }
    }
    g_autoptr(GArray) links = links_in_service(stored, absent);
    return backhaul_new(result, topology_new(links), gateways);
}

bool backhaul_read(Db *db, Result *result, GError **error) {
    g_autoptr(GStringChunk) names = g_string_chunk_new(4096);
    g_autoptr(GArray) links = g_array_new(FALSE, FALSE, sizeof(Link));
    g_autoptr(GArray) sites = g_array_new(FALSE, FALSE, sizeof(Site));
    if (!db_links_read(db, links, names, error) ||
        (links->len > 0 && !db_sites_read(db, sites, names, error))) {
        return false;
    }
    result->backhaul = links->len > 0 ? join_stored(result, links, sites) : NULL;
    return true;
}
