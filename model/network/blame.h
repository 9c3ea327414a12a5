/* Whose failures a network's loss is due to, and what it loses while each site is down.
 *
 * The loss is the sum of weight x unavailability of service. It splits exactly by mesh, if what
 * lies behind a failure is put down to the failure nearest the gateways. A site answers for the
 * time in which it is down while a path leads to it. What a mesh loses for want of a path is shared
 * among its sites and links by criticality: what repairing each would bring back.
 * That takes a solution of the mesh for each part, so in a mesh past the budget it stays
 * unassigned, and a site's stake leaves out the paths that run through it. */
#pragma once

#include "model/network/network.h"

/* Several kinds of weight are carried at once. */
typedef struct {
    const double *weights; /* `kinds` for each site */
    guint kinds;
    guint lead; /* the kind whose loss is shared out */
} Demand;

typedef struct {
    const MeshTree *tree;
    const Chance *sites;
    const Chance *links;
    guint link_count;
    const Service *service; /* both from network_service */
    const Service *within_mesh;
} SolvedNetwork;

/* Blame is in the unit of the weights, and adds up to `total`. Sites with no path to a gateway are
 * left out. */
typedef struct {
    double *stakes; /* like the weights: the loss with the site down, less that with it up */
    double *of_sites;
    double *of_links;
    double unassigned;
    double total;
} Blame;

/* `budget` is in the steps of NetworkEffort, for all meshes together. */
Blame blame_find(SolvedNetwork network, Demand demand, int64_t budget);
void blame_clear(Blame *blame);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Blame, blame_clear)
