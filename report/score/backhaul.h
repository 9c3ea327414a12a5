/* The stored links and gateways, joined to the scored sites. */
#pragma once

#include "report/result/result.h"
#include "report/score/topology.h"

/* The vertices are those of the topology, and then the scored sites that no link names. */
struct Backhaul {
    Topology *topology;
    guint vertex_count;
    Score **scores; /* NULL for a link's end that is not scored */
    Route *routes;
    bool has_gateway; /* at the end of some link */

    /* Here each site with no known way out stands alone, as its own gateway. */
    Graph *graph;
    bool *is_root;
};

/* Leaves the result's backhaul NULL if no link is stored. A site that was out of service for the
 * whole window is left out, with its links. The result's sites must be in their final order. */
MUST_CHECK bool backhaul_read(Db *db, Result *result, GError **error);
void backhaul_free(Backhaul *backhaul);

const char *backhaul_name(const Backhaul *backhaul, guint vertex);
