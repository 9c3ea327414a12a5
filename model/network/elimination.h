/* An order in which to take the vertices out of a graph, always one with the fewest neighbours,
 * which then become neighbours of each other. It gives a tree decomposition. Vertex 0 stays, and
 * is nobody's neighbour. */
#pragma once

#include "model/network/graph.h"

enum { ELIMINATION_WIDEST = 11 };

/* The vertices by which a piece of the graph touches the rest. */
typedef struct {
    guint count;
    guint vertices[ELIMINATION_WIDEST + 1];
} Boundary;

/* The index of the vertex in the boundary, or the boundary's count if it is not there. */
guint boundary_find(const Boundary *boundary, guint vertex);

typedef struct {
    guint vertex;
    Boundary neighbours; /* when it was taken out */
} Removal;

/* An array of Removal; NULL once every vertex left has over ELIMINATION_WIDEST neighbours. */
GArray *elimination_order(const Graph *graph);
