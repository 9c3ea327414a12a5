#include "model/network/connectivity.h"

typedef struct {
    const Graph *graph;
    bool *is_taken;
    int *flow;        /* along each edge from its `from`: -1, 0 or 1 */
    GArray *carrying; /* the edges whose flow was touched */
    guint *seen_in;   /* the last search that came to each vertex */
    guint search;
    Neighbour *came_from;
    guint *queue;
} Paths;

static int direction(const Paths *paths, guint edge, guint from) {
    return paths->graph->edges[edge].from == from ? 1 : -1;
}

static void send_flow(Paths *paths, guint source, guint end) {
    while (end != source) {
        const Neighbour step = paths->came_from[end];
        paths->flow[step.edge] += direction(paths, step.edge, step.vertex);
        g_array_append_val(paths->carrying, step.edge);
        end = step.vertex;
    }
}

static bool add_path(Paths *paths, guint source) {
    const Graph *graph = paths->graph;
    guint length = 0;
    paths->queue[length++] = source;
    paths->seen_in[source] = ++paths->search;
    for (guint head = 0; head < length; head++) {
        const guint vertex = paths->queue[head];
        for (guint i = graph->first[vertex]; i < graph->first[vertex + 1]; i++) {
            const Neighbour next = graph->neighbours[i];
            if (paths->seen_in[next.vertex] == paths->search ||
                paths->flow[next.edge] == direction(paths, next.edge, vertex)) {
                continue;
            }
            paths->seen_in[next.vertex] = paths->search;
            paths->came_from[next.vertex] = (Neighbour){vertex, next.edge};
            if (paths->is_taken[next.vertex]) {
                send_flow(paths, source, next.vertex);
                return true;
            }
            paths->queue[length++] = next.vertex;
        }
    }
    return false;
}

static guint count_paths(Paths *paths, guint source, guint most) {
    guint count = 0;
    while (count < most && add_path(paths, source)) {
        count++;
    }
    for (guint i = 0; i < paths->carrying->len; i++) {
        paths->flow[g_array_index(paths->carrying, guint, i)] = 0;
    }
    g_array_set_size(paths->carrying, 0);
    return count;
}

guint connectivity_of_edges(const Graph *graph) {
    const guint count = graph->vertex_count;
    if (count < 2) {
        return 0;
    }
    g_autofree bool *is_taken = g_new0(bool, count);
    g_autofree int *flow = g_new0(int, graph->edge_count);
    g_autoptr(GArray) carrying = g_array_new(FALSE, FALSE, sizeof(guint));
    g_autofree guint *seen_in = g_new0(guint, count);
    g_autofree Neighbour *came_from = g_new0(Neighbour, count);
    g_autofree guint *queue = g_new(guint, count);
    /* Scattered vertices keep the searches short; in a ring's order, each would go all round. */
    g_autofree guint *order = graph_shuffle(graph, 1);
    Paths paths = {graph, is_taken, flow, carrying, seen_in, 0, came_from, queue};
    guint fewest = graph->edge_count;
    for (guint i = 1; i < count; i++) {
        is_taken[order[i - 1]] = true;
        fewest = count_paths(&paths, order[i], fewest);
    }
    return fewest;
}
