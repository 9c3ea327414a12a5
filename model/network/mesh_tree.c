#include "model/network/mesh_tree.h"

typedef struct {
    guint rank;   /* in the order of discovery, from 1; 0 if not found */
    guint lowest; /* the least rank that an edge from its subtree leads to */
    guint parent;
    guint looked; /* how many of its neighbours */
    guint mesh;
    guint place; /* its vertex in that mesh */
} Visit;

/* The outside is the last vertex, and the edges to it come last. */
static Graph *with_outside(const Graph *network, const bool *is_gateway) {
    g_autoptr(GArray) edges = g_array_new(FALSE, FALSE, sizeof(Edge));
    g_array_append_vals(edges, network->edges, network->edge_count);
    for (guint site = 0; site < network->vertex_count; site++) {
        const Edge edge = {network->vertex_count, site};
        g_array_append_vals(edges, &edge, is_gateway[site] ? 1 : 0);
    }
    return graph_new(network->vertex_count + 1, (const Edge *)edges->data, edges->len);
}

/* Depth first from the outside. Returns the sites in the order found. */
static GArray *search(const Graph *graph, Visit *visits) {
    GArray *found = g_array_new(FALSE, FALSE, sizeof(guint));
    guint vertex = graph->vertex_count - 1;
    visits[vertex] = (Visit){.rank = 1, .lowest = 1, .parent = MESH_NONE};
    while (vertex != MESH_NONE) {
        Visit *visit = &visits[vertex];
        const guint index = graph->first[vertex] + visit->looked++;
        if (index == graph->first[vertex + 1]) {
            vertex = visit->parent;
            if (vertex != MESH_NONE) {
                visits[vertex].lowest = MIN(visits[vertex].lowest, visit->lowest);
            }
            continue;
        }
        const guint next = graph->neighbours[index].vertex;
        if (visits[next].rank > 0) {
            visit->lowest = MIN(visit->lowest, visits[next].rank);
            continue;
        }
        g_array_append_val(found, next);
        visits[next] = (Visit){.rank = found->len + 1, .lowest = found->len + 1, .parent = vertex};
        vertex = next;
    }
    return found;
}

typedef struct {
    GArray *sites;
    GArray *edges;
    GArray *links;
} Draft;

/* A site whose subtree has no way round its parent starts a mesh, with the parent as its head. */
static void place_site(guint site, guint outside, Visit *visits, GArray *drafts) {
    Visit *visit = &visits[site];
    visit->mesh = visits[visit->parent].mesh;
    if (visit->lowest >= visits[visit->parent].rank) {
        const Draft draft = {g_array_new(FALSE, FALSE, sizeof(guint)),
                             g_array_new(FALSE, FALSE, sizeof(Edge)),
                             g_array_new(FALSE, FALSE, sizeof(guint))};
        const guint head = visit->parent == outside ? MESH_NONE : visit->parent;
        g_array_append_val(draft.sites, head);
        visit->mesh = drafts->len;
        g_array_append_val(drafts, draft);
    }
    GArray *sites = g_array_index(drafts, Draft, visit->mesh).sites;
    visit->place = sites->len;
    g_array_append_val(sites, site);
}

/* An edge belongs to the mesh of the end that was found later. */
static void place_edge(Edge ends, guint link, const Visit *visits, GArray *drafts) {
    const bool is_from_later = visits[ends.from].rank > visits[ends.to].rank;
    const Visit *later = &visits[is_from_later ? ends.from : ends.to];
    const Visit *earlier = &visits[is_from_later ? ends.to : ends.from];
    if (later->rank == earlier->rank) {
        return;
    }
    const Draft *draft = &g_array_index(drafts, Draft, later->mesh);
    const Edge edge = {earlier->mesh == later->mesh ? earlier->place : 0, later->place};
    g_array_append_val(draft->edges, edge);
    g_array_append_val(draft->links, link);
}

static Mesh finish(Draft draft) {
    Graph *graph = graph_new(draft.sites->len, (const Edge *)draft.edges->data, draft.edges->len);
    g_array_unref(draft.edges);
    return (Mesh){graph, (guint *)g_array_free(draft.sites, FALSE),
                  (guint *)g_array_free(draft.links, FALSE)};
}

MeshTree *mesh_tree_new(const Graph *network, const bool *is_gateway) {
    const guint count = network->vertex_count;
    g_autoptr(Graph) graph = with_outside(network, is_gateway);
    g_autofree Visit *visits = g_new0(Visit, count + 1);
    g_autoptr(GArray) found = search(graph, visits);
    g_autoptr(GArray) drafts = g_array_new(FALSE, FALSE, sizeof(Draft));
    for (guint i = 0; i < found->len; i++) {
        place_site(g_array_index(found, guint, i), count, visits, drafts);
    }
    for (guint i = 0; i < graph->edge_count; i++) {
        place_edge(graph->edges[i], i < network->edge_count ? i : MESH_NONE, visits, drafts);
    }
    MeshTree *tree = g_new(MeshTree, 1);
    *tree = (MeshTree){count, g_array_new(FALSE, FALSE, sizeof(Mesh)), g_new(guint, count)};
    for (guint site = 0; site < count; site++) {
        tree->mesh_of[site] = visits[site].rank > 0 ? visits[site].mesh : MESH_NONE;
    }
    for (guint i = 0; i < drafts->len; i++) {
        const Mesh mesh = finish(g_array_index(drafts, Draft, i));
        g_array_append_val(tree->meshes, mesh);
    }
    return tree;
}

void mesh_tree_free(MeshTree *tree) {
    if (tree == NULL) {
        return;
    }
    for (guint i = 0; i < tree->meshes->len; i++) {
        const Mesh *mesh = mesh_tree_at(tree, i);
        graph_free(mesh->graph);
        g_free(mesh->sites);
        g_free(mesh->links);
    }
    g_array_unref(tree->meshes);
    g_free(tree->mesh_of);
    g_free(tree);
}

guint mesh_tree_upstream(const MeshTree *tree, guint site) {
    const guint mesh = tree->mesh_of[site];
    return mesh != MESH_NONE ? mesh_tree_at(tree, mesh)->sites[0] : MESH_NONE;
}
