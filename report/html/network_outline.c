#include "report/html/network_outline.h"

#include <math.h>

typedef struct {
    bool is_reached;
    guint parent; /* these two are NO_VERTEX at a gateway */
    guint link;
    double blame;
    double link_blame;
    guint rank; /* by both blames, from 0 */

    /* The rest is of one attempt at folding. */
    guint branches; /* children that lead to a chosen site */
    guint node;
    guint rest; /* the node of its other branches */
} Place;

typedef struct {
    const Backhaul *backhaul;
    Place *places; /* by vertex */
    guint *order;  /* the vertices reached, parents first */
    guint reached;
} Tree;

static void search(Tree *tree) {
    const Backhaul *backhaul = tree->backhaul;
    g_autofree bool *is_gateway = g_new0(bool, backhaul->vertex_count);
    for (guint v = 0; v < backhaul->vertex_count; v++) {
        is_gateway[v] = backhaul->routes[v] == ROUTE_GATEWAY;
    }
    g_auto(Forest) ways = forest_grow(backhaul->graph, is_gateway, NULL);
    for (guint v = 0; v < backhaul->vertex_count; v++) {
        const Score *site = backhaul->scores[v];
        tree->places[v] = (Place){ways.is_reached[v], ways.parents[v].vertex, ways.parents[v].edge,
                                  .blame = site != NULL ? fmax(0, site->service.blame) : 0};
    }
    tree->order = g_steal_pointer(&ways.order);
    tree->reached = ways.reached;
}

static int most_blamed_first(gconstpointer left, gconstpointer right) {
    const Place *a = *(const Place *const *)left;
    const Place *b = *(const Place *const *)right;
    const double more = (b->blame + b->link_blame) - (a->blame + a->link_blame);
    return (more > 0) - (more < 0);
}

/* The sort is stable, so of sites with equal blame those nearest a gateway come first. */
static void rank(const Tree *tree, const GArray *weak_links) {
    for (guint i = 0; i < weak_links->len; i++) {
        const WeakPoint *link = &g_array_index(weak_links, WeakPoint, i);
        guint vertex = 0;
        if (topology_find(tree->backhaul->topology, link->far_end, &vertex)) {
            tree->places[vertex].link_blame = fmax(0, link->blame);
        }
    }
    g_autoptr(GPtrArray) ranked = g_ptr_array_new();
    for (guint i = 0; i < tree->reached; i++) {
        g_ptr_array_add(ranked, &tree->places[tree->order[i]]);
    }
    g_ptr_array_sort(ranked, most_blamed_first);
    for (guint i = 0; i < ranked->len; i++) {
        ((Place *)g_ptr_array_index(ranked, i))->rank = i;
    }
}

static guint add_node(const Outline *outline, NodeKind kind, guint parent, guint vertex) {
    const OutlineNode node = {kind, parent, .vertex = vertex};
    g_array_append_vals(outline->nodes, &node, 1);
    return outline->nodes->len - 1;
}

/* The `chosen` most blamed sites are named, with their gateways and the sites where their ways
 * part. `above` is the parent's place, or one that stands above all gateways. */
static guint find_node(const Outline *outline, const Place *place, Place *above, guint vertex,
                       guint chosen) {
    const bool is_gateway = place->parent == NO_VERTEX;
    if (place->rank < chosen || place->branches > (is_gateway ? 0 : 1)) {
        return add_node(outline, NODE_SITE, above->node, vertex);
    }
    if (!is_gateway && outline_node(outline, above->node)->kind != NODE_SITE) {
        return above->node;
    }
    if (place->branches > 0) {
        return add_node(outline, NODE_BETWEEN, above->node, vertex);
    }
    if (above->rest == NO_NODE) {
        above->rest = add_node(outline, NODE_REST, above->node, vertex);
    }
    return above->rest;
}

static void fold(const Outline *outline, const Tree *tree, guint chosen) {
    const guint count = tree->backhaul->vertex_count;
    g_array_set_size(outline->nodes, 0);
    for (guint v = 0; v < count; v++) {
        tree->places[v].branches = 0;
        tree->places[v].rest = NO_NODE;
    }
    for (guint i = tree->reached; i-- > 0;) {
        const Place *place = &tree->places[tree->order[i]];
        if (place->parent != NO_VERTEX && (place->rank < chosen || place->branches > 0)) {
            tree->places[place->parent].branches++;
        }
    }
    Place top = {.node = NO_NODE, .rest = NO_NODE};
    for (guint i = 0; i < tree->reached; i++) {
        Place *place = &tree->places[tree->order[i]];
        Place *above = place->parent != NO_VERTEX ? &tree->places[place->parent] : &top;
        place->node = find_node(outline, place, above, tree->order[i], chosen);
    }
    guint alone = NO_NODE;
    for (guint v = 0; v < count; v++) {
        if (!tree->places[v].is_reached) {
            alone = alone != NO_NODE ? alone : add_node(outline, NODE_ALONE, NO_NODE, v);
            tree->places[v].node = alone;
        }
    }
}

/* A fold of one site might as well name it. */
static void sum_up(const Outline *outline, const Tree *tree) {
    for (guint v = 0; v < tree->backhaul->vertex_count; v++) {
        OutlineNode *node = outline_node(outline, tree->places[v].node);
        node->sites++;
        node->gateways += tree->backhaul->routes[v] == ROUTE_GATEWAY;
        node->blame += tree->places[v].blame;
    }
    for (guint i = 0; i < outline->nodes->len; i++) {
        OutlineNode *node = outline_node(outline, i);
        if (node->sites == 1 && node->kind != NODE_ALONE) {
            node->kind = NODE_SITE;
            node->link_blame = tree->places[node->vertex].link_blame;
        }
    }
}

/* Each node stands above its branches. Short ones come first, so that they stay near it. */
static void lay_out(const Outline *outline) {
    const guint count = outline->nodes->len;
    guint heights[MOST_NODES] = {0};
    guint turns[MOST_NODES] = {0};
    for (guint i = count; i-- > 0;) {
        const OutlineNode *node = outline_node(outline, i);
        heights[i]++;
        turns[i] = (node_is_leftover(node) ? MOST_NODES : heights[i]) * count + i;
        if (node->parent != NO_NODE) {
            heights[node->parent] += heights[i];
        }
    }
    for (guint i = 0; i < count; i++) {
        OutlineNode *node = outline_node(outline, i);
        if (node->parent != NO_NODE) {
            node->depth = outline_node(outline, node->parent)->depth + 1;
            node->line = outline_node(outline, node->parent)->line + 1;
        }
        for (guint k = 0; k < count; k++) {
            const bool is_sibling = outline_node(outline, k)->parent == node->parent;
            node->line += is_sibling && turns[k] < turns[i] ? heights[k] : 0;
        }
    }
}

static void find_other_links(const Outline *outline, const Tree *tree) {
    const Graph *graph = tree->backhaul->graph;
    bool is_joined[MOST_NODES][MOST_NODES] = {0};
    for (guint i = 0; i < graph->edge_count; i++) {
        const Place *a = &tree->places[graph->edges[i].from];
        const Place *b = &tree->places[graph->edges[i].to];
        const Edge pair = {MIN(a->node, b->node), MAX(a->node, b->node)};
        if (a->link != i && b->link != i && pair.from != pair.to &&
            !node_is_leftover(outline_node(outline, pair.from)) &&
            !node_is_leftover(outline_node(outline, pair.to)) && !is_joined[pair.from][pair.to]) {
            is_joined[pair.from][pair.to] = true;
            g_array_append_vals(outline->other_links, &pair, 1);
        }
    }
}

Outline outline_new(const Result *result) {
    const guint count = result->backhaul->vertex_count;
    g_autofree Place *places = g_new0(Place, count);
    Tree tree = {result->backhaul, places, NULL, 0};
    search(&tree);
    rank(&tree, result->service->weak_links);
    const Outline outline = {g_array_new(FALSE, FALSE, sizeof(OutlineNode)),
                             g_array_new(FALSE, FALSE, sizeof(Edge))};
    /* With none chosen there are two nodes at most, so this ends. */
    guint chosen = MOST_NODES;
    do {
        fold(&outline, &tree, chosen--);
    } while (outline.nodes->len > MOST_NODES);
    sum_up(&outline, &tree);
    lay_out(&outline);
    find_other_links(&outline, &tree);
    g_free(tree.order);
    return outline;
}

void outline_clear(Outline *outline) {
    g_array_unref(outline->nodes);
    g_array_unref(outline->other_links);
}
