#include "model/network/mesh_ring.h"

static void walk(const Graph *mesh, const Chance *vertices, const Chance *edges, Neighbour step,
                 Chance *has_path) {
    Chance path = CHANCE_CERTAIN;
    while (step.vertex != 0) {
        path = chance_both(path, edges[step.edge]);
        has_path[step.vertex] = chance_either(has_path[step.vertex], path);
        if (mesh->edge_count == 1) {
            return;
        }
        path = chance_both(path, vertices[step.vertex]);
        const Neighbour *pair = &mesh->neighbours[mesh->first[step.vertex]];
        step = pair[0].edge == step.edge ? pair[1] : pair[0];
    }
}

void mesh_ring(const Graph *mesh, const Chance *vertices, const Chance *edges, Chance *service) {
    for (guint i = 1; i < mesh->vertex_count; i++) {
        service[i] = CHANCE_NEVER;
    }
    for (guint i = mesh->first[0]; i < mesh->first[1]; i++) {
        walk(mesh, vertices, edges, mesh->neighbours[i], service);
    }
    service[0] = CHANCE_CERTAIN;
    for (guint i = 1; i < mesh->vertex_count; i++) {
        service[i] = chance_both(vertices[i], service[i]);
    }
}
