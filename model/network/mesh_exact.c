#include "model/network/mesh_exact.h"

#include "model/network/linkage.h"

typedef struct {
    guint turn; /* its place in the order of removal */
    const Boundary *neighbours;
    guint first_child; /* children are the vertices that pass their Linkage to it; 0 ends them */
    guint next_sibling;
    Linkage *own;     /* the vertex, with its edges to the head and to later vertices */
    Linkage *inside;  /* that, with all its descendants */
    Linkage *outside; /* all the rest */
} Bag;

typedef struct {
    const Graph *mesh;
    Bag *bags;
    int64_t *budget;
} Solver;

static void absorb(const Solver *solver, Linkage **held, const Linkage *other,
                   const Boundary *keep) {
    g_autoptr(Linkage) before = *held;
    *held = linkage_join(before, other, keep, solver->budget);
}

static void arrange(const GArray *order, Bag *bags) {
    for (guint turn = order->len; turn-- > 0;) {
        const Removal *removal = &g_array_index(order, Removal, turn);
        Bag *bag = &bags[removal->vertex];
        *bag = (Bag){.turn = turn, .neighbours = &removal->neighbours};
        guint parent = 0;
        for (guint i = 0; i < removal->neighbours.count; i++) {
            const guint other = removal->neighbours.vertices[i];
            parent = parent == 0 || bags[other].turn < bags[parent].turn ? other : parent;
        }
        bag->next_sibling = bags[parent].first_child;
        bags[parent].first_child = removal->vertex;
        bag->outside = parent == 0 ? linkage_of_nothing() : NULL;
    }
}

static Linkage *own_piece(const Solver *solver, guint vertex, Chance chance, const Chance *edges) {
    const Graph *mesh = solver->mesh;
    Linkage *own = linkage_of_vertex(vertex, chance);
    for (guint i = mesh->first[vertex]; i < mesh->first[vertex + 1]; i++) {
        const Neighbour next = mesh->neighbours[i];
        if (next.vertex == 0 || solver->bags[next.vertex].turn > solver->bags[vertex].turn) {
            g_autoptr(Linkage) edge = linkage_of_edge(vertex, next.vertex, edges[next.edge]);
            absorb(solver, &own, edge, NULL);
        }
    }
    return own;
}

static bool pass_inward(const Solver *solver, Bag *bag) {
    g_autoptr(Linkage) children = linkage_of_nothing();
    for (guint child = bag->first_child; child != 0; child = solver->bags[child].next_sibling) {
        absorb(solver, &children, solver->bags[child].inside, NULL);
    }
    bag->inside = linkage_join(children, bag->own, bag->neighbours, solver->budget);
    return bag->inside != NULL;
}

static void free_linkage(gpointer linkage) {
    linkage_free(linkage);
}

/* Each child is handed what comes before it and what comes after, so many children cost no more
 * than linear work. */
static void tell_children(const Solver *solver, Bag *bag) {
    g_autoptr(GPtrArray) children = g_ptr_array_new();
    g_autoptr(GPtrArray) earlier = g_ptr_array_new_with_free_func(free_linkage);
    g_ptr_array_add(earlier, linkage_of_nothing());
    for (guint child = bag->first_child; child != 0; child = solver->bags[child].next_sibling) {
        g_ptr_array_add(children, &solver->bags[child]);
        if (solver->bags[child].next_sibling != 0) {
            g_ptr_array_add(earlier,
                            linkage_join(g_ptr_array_index(earlier, earlier->len - 1),
                                         solver->bags[child].inside, NULL, solver->budget));
        }
    }
    for (guint i = children->len; i-- > 0;) {
        Bag *child = g_ptr_array_index(children, i);
        child->outside = linkage_join(bag->outside, g_ptr_array_index(earlier, i),
                                      child->neighbours, solver->budget);
        if (i > 0) {
            absorb(solver, &bag->outside, child->inside, NULL);
        }
    }
}

static bool pass_outward(const Solver *solver, guint vertex, Chance *service) {
    Bag *bag = &solver->bags[vertex];
    const Boundary alone = {1, {vertex}};
    absorb(solver, &bag->outside, bag->own, bag->first_child != 0 ? NULL : &alone);
    if (bag->first_child != 0) {
        tell_children(solver, bag);
        /* Any child's two sides make up the whole mesh, and have this vertex between them. */
        const Bag *child = &solver->bags[bag->first_child];
        linkage_free(bag->outside);
        bag->outside = linkage_join(child->outside, child->inside, &alone, solver->budget);
    }
    g_autoptr(Linkage) whole = g_steal_pointer(&bag->outside);
    if (whole != NULL) {
        *service = linkage_service(whole);
    }
    return whole != NULL;
}

bool mesh_exact(const Graph *mesh, const Chance *vertices, const Chance *edges, int64_t *budget,
                Chance *service) {
    g_autoptr(GArray) order = elimination_order(mesh);
    if (order == NULL) {
        return false;
    }
    g_autofree Bag *bags = g_new0(Bag, mesh->vertex_count);
    int64_t steps_left = *budget;
    const Solver solver = {mesh, bags, &steps_left};
    arrange(order, bags);
    bool ok = true;
    for (guint turn = 0; ok && turn < order->len; turn++) {
        const guint vertex = g_array_index(order, Removal, turn).vertex;
        bags[vertex].own = own_piece(&solver, vertex, vertices[vertex], edges);
        ok = pass_inward(&solver, &bags[vertex]);
    }
    for (guint turn = order->len; ok && turn-- > 0;) {
        const guint vertex = g_array_index(order, Removal, turn).vertex;
        ok = pass_outward(&solver, vertex, &service[vertex]);
    }
    for (guint vertex = 0; vertex < mesh->vertex_count; vertex++) {
        linkage_free(bags[vertex].own);
        linkage_free(bags[vertex].inside);
        linkage_free(bags[vertex].outside);
    }
    service[0] = CHANCE_CERTAIN;
    *budget = steps_left;
    return ok;
}
