/* The block-cut tree of a network, seen from its gateways.
 *
 * A vertex called the outside is joined to every gateway. The graph then falls into meshes (its
 * biconnected blocks: a ring, a grid, or a single link), each of which reaches the outside only
 * through one vertex, its head. So the sites whose loss alone cuts a site off from every gateway
 * are the head of its mesh, the head of that one's mesh, and so on.
 * Hopcroft and Tarjan's search, without recursion, in linear time. */
#pragma once

#include "model/network/graph.h"

/* In place of a site, a link or a mesh: the outside, a link to it, or no mesh at all. */
#define MESH_NONE G_MAXUINT

typedef struct {
    /* Vertex 0 is the head. Every other reachable site is in just one mesh but as its head. */
    Graph *graph;
    guint *sites; /* for each vertex; MESH_NONE is the outside */
    guint *links; /* for each edge; MESH_NONE joins a gateway to the outside */
} Mesh;

typedef struct {
    guint site_count;
    GArray *meshes; /* each comes after the one that holds its head */
    guint *mesh_of; /* for each site; MESH_NONE if it has no path to a gateway */
} MeshTree;

MeshTree *mesh_tree_new(const Graph *network, const bool *is_gateway);
void mesh_tree_free(MeshTree *tree);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MeshTree, mesh_tree_free)

static inline const Mesh *mesh_tree_at(const MeshTree *tree, guint index) {
    return &g_array_index(tree->meshes, Mesh, index);
}

/* The nearest other site whose loss alone cuts this one off, or MESH_NONE. */
guint mesh_tree_upstream(const MeshTree *tree, guint site);
