/* Links as a graph of named sites. */
#pragma once

#include "model/chance.h"
#include "model/network/graph.h"

typedef struct {
    GPtrArray *names;     /* of the sites, by vertex */
    GHashTable *vertices; /* from text_key of a name to its guint */
    Graph *graph;
    Chance *links; /* each edge's availability */
} Topology;

/* From an array of db/links.h's Link. */
Topology *topology_new(const GArray *links);
/* The same one, to be freed once more. */
Topology *topology_share(Topology *topology);
void topology_free(Topology *topology);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Topology, topology_free)

MUST_CHECK bool topology_find(const Topology *topology, const char *name, guint *vertex);
