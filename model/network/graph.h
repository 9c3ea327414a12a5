/* An undirected graph of numbered vertices. Edges may be parallel; a loop has no effect. */
#pragma once

#include "core/error.h"

typedef struct {
    guint from;
    guint to;
} Edge;

typedef struct {
    guint vertex; /* at the other end */
    guint edge;
} Neighbour;

typedef struct {
    guint vertex_count;
    guint edge_count;
    Edge *edges;
    guint *first; /* vertex v has neighbours[first[v]] up to neighbours[first[v + 1]] */
    Neighbour *neighbours;
} Graph;

/* Copies the edges. */
Graph *graph_new(guint vertex_count, const Edge *edges, guint edge_count);
void graph_free(Graph *graph);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Graph, graph_free)

#define NO_VERTEX G_MAXUINT

/* The shortest ways from some roots, as a breadth-first search finds them. */
typedef struct {
    guint *order; /* the vertices reached: parents first, and those of one parent together */
    guint reached;
    bool *is_reached;   /* by vertex, like the next */
    Neighbour *parents; /* NO_VERTEX in both fields at a root, and where not reached */
} Forest;

/* `is_usable` has an entry for each edge; NULL takes them all. */
Forest forest_grow(const Graph *graph, const bool *is_root, const bool *is_usable);
void forest_clear(Forest *forest);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Forest, forest_clear)

/* All the vertices in a random order. */
guint *graph_shuffle(const Graph *graph, guint32 seed);
