/* The network as a breadth-first tree from its gateways, folded to fit a page: a node to a line. */
#pragma once

#include "report/result/result.h"

enum { MOST_NODES = 40 };
#define NO_NODE G_MAXUINT

typedef enum {
    NODE_SITE,
    NODE_BETWEEN, /* the sites on the way to a named one, with their side branches */
    NODE_REST,    /* its parent's other branches or, with no parent, the other gateways' trees */
    NODE_ALONE    /* the sites with no known way to a gateway */
} NodeKind;

typedef struct {
    NodeKind kind;
    guint parent; /* an earlier node, or NO_NODE */
    guint vertex; /* the first of its sites */
    guint sites;
    guint gateways;
    double blame;      /* of all its sites */
    double link_blame; /* of a single site's link to its parent, if there is no way round it */
    guint depth;
    guint line;
} OutlineNode;

typedef struct {
    GArray *nodes; /* of OutlineNode */
    GArray
        *other_links; /* of Edge: the nodes, but for leftovers, that links outside the tree join */
} Outline;

/* The result must have a service. */
Outline outline_new(const Result *result);
void outline_clear(Outline *outline);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Outline, outline_clear)

/* Whether it holds what is left of the whole network, and hangs from nothing. */
static inline bool node_is_leftover(const OutlineNode *node) {
    return node->parent == NO_NODE && node->kind != NODE_SITE;
}

static inline OutlineNode *outline_node(const Outline *outline, guint index) {
    return &g_array_index(outline->nodes, OutlineNode, index);
}
