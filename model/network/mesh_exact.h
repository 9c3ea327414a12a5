/* For every vertex of a mesh, the exact chance that it is up and joined to the head, vertex 0.
 *
 * Vertices are summed out one at a time, each passing a Linkage on to a neighbour. A second pass,
 * in reverse, hands each vertex the Linkage of all the rest. The work is linear in the size of the
 * mesh, but more than exponential in its width: 2 for rings, about n for an n x n grid. */
#pragma once

#include "model/chance.h"
#include "model/network/graph.h"

#include <stdint.h>

/* The head counts as up. Takes its steps from `budget`; false if the mesh is too wide for it. */
MUST_CHECK bool mesh_exact(const Graph *mesh, const Chance *vertices, const Chance *edges,
                           int64_t *budget, Chance *service);
