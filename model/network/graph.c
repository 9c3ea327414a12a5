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

Forest forest_grow(const Graph *graph, const bool *is_root, const bool *is_usable) {
    const guint count = graph->vertex_count;
    Forest forest = {g_new0(guint, count), 0, g_new0(bool, count), g_new0(Neighbour, count)};
    for (guint v = 0; v < count; v++) {
        forest.parents[v] = (Neighbour){NO_VERTEX, NO_VERTEX};
        forest.is_reached[v] = is_root[v];
        if (is_root[v]) {
            forest.order[forest.reached++] = v;
        }
    }
    for (guint turn = 0; turn < forest.reached; turn++) {
        const guint v = forest.order[turn];
        for (guint i = graph->first[v]; i < graph->first[v + 1]; i++) {
            const Neighbour next = graph->neighbours[i];
            if (!forest.is_reached[next.vertex] && (is_usable == NULL || is_usable[next.edge])) {
                forest.is_reached[next.vertex] = true;
                forest.parents[next.vertex] = (Neighbour){v, next.edge};
                forest.order[forest.reached++] = next.vertex;
            }
        }
    }
    return forest;
}

void forest_clear(Forest *forest) {
    g_free(forest->order);
    g_free(forest->is_reached);
    g_free(forest->parents);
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
