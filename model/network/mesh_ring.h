/* What mesh_exact.h gives, in closed form, for the two commonest meshes: a lone link and a ring.
 * The two ways round a ring share nothing but the head, so they are in parallel. */
#pragma once

#include "model/chance.h"
#include "model/network/graph.h"

/* A mesh is biconnected, so one with no more edges than vertices is a link or a ring. */
static inline bool mesh_is_ring(const Graph *mesh) {
    return mesh->edge_count <= mesh->vertex_count;
}

void mesh_ring(const Graph *mesh, const Chance *vertices, const Chance *edges, Chance *service);
