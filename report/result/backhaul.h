/* The stored links and gateways, joined to the scored sites. */
#pragma once

#include "report/result/score.h"
#include "report/result/topology.h"

/* The vertices are those of the topology, and then the scored sites that no link names. */
typedef struct {
    Topology *topology;
    guint vertex_count;
    Score **scores; /* NULL for a link's end that is not scored */
    Route *routes;
    bool has_gateway; /* at the end of some link */

    /* Here each site with no known way out stands alone, as its own gateway. */
    Graph *graph;
    bool *is_root;
    /* For each vertex, a normalised SpanSet of the time in which full outages elsewhere left it no
     * way to a root, whether or not it had a ticket then. */
    GPtrArray *cut_off;
} Backhaul;

void backhaul_free(Backhaul *backhaul);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Backhaul, backhaul_free)

const char *backhaul_name(const Backhaul *backhaul, guint vertex);
