#include "report/score/weak_points.h"

/* A site and all behind it. */
static guint count_from(const Backhaul *backhaul, const guint *dependents, guint vertex) {
    return dependents[vertex] + (backhaul->scores[vertex] != NULL ? 1 : 0);
}

static guint *count_dependents(const Backhaul *backhaul, const MeshTree *tree) {
    guint *dependents = g_new0(guint, backhaul->vertex_count);
    for (guint i = tree->meshes->len; i-- > 0;) {
        const Mesh *mesh = mesh_tree_at(tree, i);
        for (guint v = 1; mesh->sites[0] != MESH_NONE && v < mesh->graph->vertex_count; v++) {
            dependents[mesh->sites[0]] += count_from(backhaul, dependents, mesh->sites[v]);
        }
    }
    return dependents;
}

static void add_point(GArray *points, WeakPoint point) {
    g_array_append_vals(points, &point, point.dependents > 0 ? 1 : 0);
}

static int most_blamed_first(gconstpointer left, gconstpointer right) {
    const WeakPoint *a = left;
    const WeakPoint *b = right;
    const int order = (a->blame < b->blame) - (a->blame > b->blame);
    return order != 0 ? order : (a->dependents < b->dependents) - (a->dependents > b->dependents);
}

void weak_points_find(const Result *result, const MeshTree *tree, const Blame *blame) {
    const Backhaul *backhaul = result->backhaul;
    const NetworkService *service = result->service;
    g_autofree guint *dependents = count_dependents(backhaul, tree);
    for (guint v = 0; v < backhaul->vertex_count; v++) {
        const guint head = mesh_tree_upstream(tree, v);
        Score *site = backhaul->scores[v];
        if (site != NULL) {
            site->service.depends_on = head != MESH_NONE ? backhaul_name(backhaul, head) : NULL;
            site->service.dependents = dependents[v];
        }
        add_point(service->weak_sites, (WeakPoint){backhaul_name(backhaul, v), NULL, dependents[v],
                                                   blame->of_sites[v] / blame->total});
    }
    for (guint i = 0; i < tree->meshes->len; i++) {
        const Mesh *mesh = mesh_tree_at(tree, i);
        if (mesh->graph->edge_count == 1 && mesh->links[0] != MESH_NONE) {
            add_point(service->weak_links,
                      (WeakPoint){backhaul_name(backhaul, mesh->sites[0]),
                                  backhaul_name(backhaul, mesh->sites[1]),
                                  count_from(backhaul, dependents, mesh->sites[1]),
                                  blame->of_links[mesh->links[0]] / blame->total});
        }
    }
    g_array_sort(service->weak_sites, most_blamed_first);
    g_array_sort(service->weak_links, most_blamed_first);
}
