#include "model/network/graph.h"

Graph *graph_new(guint vertex_count, const Edge *edges, guint edge_count) {
    Graph *graph = g_new(Graph, 1);
    *graph = (Graph){vertex_count, edge_count, g_memdup2(edges, edge_count * sizeof(Edge)),
                     g_new0(guint, vertex_count + 1), g_new(Neighbour, 2 * (gsize)edge_count)};
    for (guint i = 0; i < edge_count; i++) {
        graph->first[edges[i].from]++;
        graph->first[edges[i].to]++;
    }
    for (guint vertex = 1; vertex <= vertex_count; vertex++) {
        graph->first[vertex] += graph->first[vertex - 1];
    }
    /* Each entry stands at the end of its vertex's run, and filling moves it to the start. */
    for (guint i = edge_count; i-- > 0;) {
        graph->neighbours[--graph->first[edges[i].from]] = (Neighbour){edges[i].to, i};
        graph->neighbours[--graph->first[edges[i].to]] = (Neighbour){edges[i].from, i};
    }
    return graph;
}

void graph_free(Graph *graph) {
    if (graph != NULL) {
        g_free(graph->edges);
        g_free(graph->first);
        g_free(graph->neighbours);
        g_free(graph);
    }
}

guint *graph_shuffle(const Graph *graph, guint32 seed) {
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    guint *order = g_new0(guint, graph->vertex_count);
    for (guint i = 0; i < graph->vertex_count; i++) {
        const gint32 place = g_rand_int_range(random, 0, (gint32)i + 1);
        order[i] = order[place];
        order[place] = i;
    }
    return order;
}
