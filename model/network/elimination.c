#include "model/network/elimination.h"

#include <math.h>

enum { MOST_TRIES = 50, MOST_TRIED_VERTICES = 200000 };

/* Roughly, the states that one more neighbour multiplies by, and the work of a try for a vertex. */
#define GROWTH 6.0
#define WORK_OF_TRYING 100.0

typedef struct {
    guint *ids;            /* ids[v] is v: something for sets and queues to point at */
    GPtrArray *neighbours; /* a set for each vertex */
    bool *is_removed;
    GQueue by_degree[ELIMINATION_WIDEST + 1]; /* may hold stale entries */
} Remainder;

guint boundary_find(const Boundary *boundary, guint vertex) {
    guint index = 0;
    while (index < boundary->count && boundary->vertices[index] != vertex) {
        index++;
    }
    return index;
}

static GHashTable *neighbours_of(const Remainder *rest, guint vertex) {
    return g_ptr_array_index(rest->neighbours, vertex);
}

static void join(Remainder *rest, guint a, guint b) {
    if (a != 0 && b != 0 && a != b) {
        g_hash_table_add(neighbours_of(rest, a), &rest->ids[b]);
        g_hash_table_add(neighbours_of(rest, b), &rest->ids[a]);
    }
}

static void enqueue(Remainder *rest, guint vertex) {
    const guint degree = g_hash_table_size(neighbours_of(rest, vertex));
    if (vertex != 0 && degree <= ELIMINATION_WIDEST) {
        g_queue_push_tail(&rest->by_degree[degree], &rest->ids[vertex]);
    }
}

/* 0 when there is none. */
static guint next_vertex(Remainder *rest) {
    for (guint degree = 0; degree <= ELIMINATION_WIDEST; degree++) {
        for (const guint *id = NULL; (id = g_queue_pop_head(&rest->by_degree[degree])) != NULL;) {
            if (!rest->is_removed[*id] && g_hash_table_size(neighbours_of(rest, *id)) == degree) {
                return *id;
            }
        }
    }
    return 0;
}

static Removal remove_vertex(Remainder *rest, guint vertex) {
    Removal removal = {.vertex = vertex};
    Boundary *boundary = &removal.neighbours;
    GHashTableIter members;
    g_hash_table_iter_init(&members, neighbours_of(rest, vertex));
    for (gpointer id = NULL; g_hash_table_iter_next(&members, &id, NULL);) {
        boundary->vertices[boundary->count++] = *(const guint *)id;
    }
    rest->is_removed[vertex] = true;
    for (guint i = 0; i < boundary->count; i++) {
        g_hash_table_remove(neighbours_of(rest, boundary->vertices[i]), &rest->ids[vertex]);
        for (guint k = i + 1; k < boundary->count; k++) {
            join(rest, boundary->vertices[i], boundary->vertices[k]);
        }
        enqueue(rest, boundary->vertices[i]);
    }
    return removal;
}

static void free_set(gpointer set) {
    g_hash_table_unref(set);
}

/* Ties go to the earlier vertex of `preference`, or with none to the lower. */
static GArray *try_order(const Graph *graph, const guint *preference) {
    const guint count = graph->vertex_count;
    g_autofree guint *ids = g_new(guint, count);
    g_autoptr(GPtrArray) neighbours = g_ptr_array_new_with_free_func(free_set);
    g_autofree bool *is_removed = g_new0(bool, count);
    Remainder rest = {.ids = ids, .neighbours = neighbours, .is_removed = is_removed};
    for (guint vertex = 0; vertex < count; vertex++) {
        ids[vertex] = vertex;
        /* Hashed by value, not address, so that the order is the same in every run. */
        g_ptr_array_add(neighbours, g_hash_table_new(g_int_hash, g_int_equal));
    }
    for (guint i = 0; i < graph->edge_count; i++) {
        join(&rest, graph->edges[i].from, graph->edges[i].to);
    }
    for (guint i = 0; i < count; i++) {
        enqueue(&rest, preference != NULL ? preference[i] : i);
    }
    g_autoptr(GArray) order = g_array_new(FALSE, FALSE, sizeof(Removal));
    for (guint vertex = 0; (vertex = next_vertex(&rest)) != 0;) {
        const Removal removal = remove_vertex(&rest, vertex);
        g_array_append_val(order, removal);
    }
    return order->len + 1 == count ? g_steal_pointer(&order) : NULL;
}

static double work_of(const GArray *order) {
    double work = order != NULL ? 0 : INFINITY;
    for (guint i = 0; order != NULL && i < order->len; i++) {
        work += pow(GROWTH, g_array_index(order, Removal, i).neighbours.count);
    }
    return work;
}

/* How ties fall can change the work a hundredfold, so other orders are tried while that pays. */
GArray *elimination_order(const Graph *graph) {
    const guint tries = MIN(MOST_TRIES, MOST_TRIED_VERTICES / graph->vertex_count);
    GArray *best = try_order(graph, NULL);
    for (guint i = 1; i < tries && work_of(best) > WORK_OF_TRYING * i * graph->vertex_count; i++) {
        g_autofree guint *preference = graph_shuffle(graph, i);
        g_autoptr(GArray) other = try_order(graph, preference);
        if (work_of(other) < work_of(best)) {
            g_clear_pointer(&best, g_array_unref);
            best = g_steal_pointer(&other);
        }
    }
    return best;
}
