/* Edge connectivity: the fewest edges whose loss splits a graph.
 *
 * Take the vertices in any order. The first one on the far side of a smallest cut has just that
 * many edge-disjoint paths to those before it (Menger's theorem), and no vertex has fewer. */
#pragma once

#include "model/network/graph.h"

/* 0 for a graph that is already split, or has under two vertices. */
guint connectivity_of_edges(const Graph *graph);
