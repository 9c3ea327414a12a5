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

/* All the vertices in a random order. */
guint *graph_shuffle(const Graph *graph, guint32 seed);
