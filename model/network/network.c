#include "model/network/network.h"

#include "model/network/mesh_exact.h"
#include "model/network/mesh_ring.h"

enum { LINKS_PER_BUDGET = 10000, FEWEST_SAMPLES = 1000, MOST_SAMPLES = 1000000 };
/* Samples x (sites + links), which is a second or two. */
#define SAMPLING_WORK 1e8

static Service exactly(Chance chance) {
    return (Service){{chance, chance, chance}, true};
}

/* Multiplying like ends gives an interval that errs on the wide side. */
static Service service_both(Service a, Service b) {
    return (Service){{chance_both(a.chance.estimate, b.chance.estimate),
                      chance_both(a.chance.best, b.chance.best),
                      chance_both(a.chance.worst, b.chance.worst)},
                     a.is_exact && b.is_exact};
}

static Chance *pick(const Chance *all, const guint *indices, guint count) {
    Chance *picked = g_new(Chance, count);
    for (guint i = 0; i < count; i++) {
        picked[i] = indices[i] != MESH_NONE ? all[indices[i]] : CHANCE_CERTAIN;
    }
    return picked;
}

static guint size_of(const Mesh *mesh) {
    return mesh->graph->vertex_count + mesh->graph->edge_count;
}

static guint sample_count(NetworkEffort effort, double size) {
    return effort.samples > 0 ? effort.samples
                              : (guint)CLAMP(SAMPLING_WORK / size, FEWEST_SAMPLES, MOST_SAMPLES);
}

/* `pool` is what is left of the budget that meshes share. */
static bool solve(const Mesh *mesh, const Chance *sites, const Chance *links, NetworkEffort effort,
                  int64_t *pool, Service *service) {
    const Graph *graph = mesh->graph;
    g_autofree Chance *vertices = pick(sites, mesh->sites, graph->vertex_count);
    g_autofree Chance *edges = pick(links, mesh->links, graph->edge_count);
    g_autofree Chance *exact = g_new(Chance, graph->vertex_count);
    const int64_t borrowed = MIN(*pool, effort.budget);
    int64_t budget = borrowed + effort.budget / LINKS_PER_BUDGET * graph->edge_count;
    const bool is_ring = mesh_is_ring(graph) && budget > 0;
    if (is_ring) {
        mesh_ring(graph, vertices, edges, exact);
    }
    const bool is_solved = is_ring || mesh_exact(graph, vertices, edges, &budget, exact);
    *pool -= borrowed - CLAMP(budget, 0, borrowed);
    for (guint i = 0; is_solved && i < graph->vertex_count; i++) {
        service[i] = exactly(exact[i]);
    }
    return is_solved;
}

static void estimate(const Mesh *mesh, const Chance *sites, const Chance *links, guint samples,
                     guint32 seed, Service *service) {
    const Graph *graph = mesh->graph;
    g_autofree Chance *vertices = pick(sites, mesh->sites, graph->vertex_count);
    g_autofree Chance *edges = pick(links, mesh->links, graph->edge_count);
    g_autofree Estimate *has_path = g_new(Estimate, graph->vertex_count);
    /* A stream for each mesh, so that their errors are independent. */
    g_autoptr(GRand) random = g_rand_new_with_seed_array((guint32[]){seed, mesh->sites[1]}, 2);
    mesh_sample(graph, vertices, edges, samples, random, has_path);
    service[0] = exactly(CHANCE_CERTAIN);
    for (guint i = 1; i < graph->vertex_count; i++) {
        service[i] = service_both(exactly(vertices[i]), (Service){has_path[i], false});
    }
    /* A gateway has service whenever it is up. */
    for (guint i = 0; i < graph->edge_count; i++) {
        if (mesh->links[i] == MESH_NONE) {
            service[graph->edges[i].to] = exactly(vertices[graph->edges[i].to]);
        }
    }
}

static void scatter(const Mesh *mesh, const Service *by_vertex, Service *by_site) {
    for (guint i = 1; i < mesh->graph->vertex_count; i++) {
        by_site[mesh->sites[i]] = by_vertex[i];
    }
}

/* Estimates come last, so that they can share the sampling by their size. */
static void find_factors(const MeshTree *tree, const Chance *sites, const Chance *links,
                         NetworkEffort effort, Service *factors) {
    g_autofree Service *by_vertex = g_new0(Service, tree->site_count + 1);
    g_autoptr(GArray) unsolved = g_array_new(FALSE, FALSE, sizeof(Mesh));
    double unsolved_size = 0;
    int64_t pool = 2 * effort.budget;
    for (guint i = 0; i < tree->meshes->len; i++) {
        const Mesh *mesh = mesh_tree_at(tree, i);
        if (solve(mesh, sites, links, effort, &pool, by_vertex)) {
            scatter(mesh, by_vertex, factors);
        } else {
            g_array_append_vals(unsolved, mesh, 1);
            unsolved_size += size_of(mesh);
        }
    }
    for (guint i = 0; i < unsolved->len; i++) {
        const Mesh *mesh = &g_array_index(unsolved, Mesh, i);
        estimate(mesh, sites, links, sample_count(effort, unsolved_size), effort.seed, by_vertex);
        scatter(mesh, by_vertex, factors);
    }
}

void network_service(const MeshTree *tree, const Chance *sites, const Chance *links,
                     NetworkEffort effort, Service *service, Service *within_mesh) {
    for (guint site = 0; site < tree->site_count; site++) {
        service[site] = exactly(CHANCE_NEVER);
    }
    find_factors(tree, sites, links, effort, service);
    for (guint site = 0; within_mesh != NULL && site < tree->site_count; site++) {
        within_mesh[site] = service[site];
    }
    for (guint i = 0; i < tree->meshes->len; i++) {
        const Mesh *mesh = mesh_tree_at(tree, i);
        for (guint k = 1; mesh->sites[0] != MESH_NONE && k < mesh->graph->vertex_count; k++) {
            service[mesh->sites[k]] =
                service_both(service[mesh->sites[0]], service[mesh->sites[k]]);
        }
    }
}
