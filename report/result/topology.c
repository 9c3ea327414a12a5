#include "report/result/topology.h"

#include "core/text.h"
#include "db/links.h"

bool topology_find(const Topology *topology, const char *name, guint *vertex) {
    g_autofree char *key = text_key(name);
    const guint *found = g_hash_table_lookup(topology->vertices, key);
    *vertex = found != NULL ? *found : topology->names->len;
    return found != NULL;
}

static guint vertex_of(Topology *topology, const char *name) {
    guint vertex = 0;
    if (!topology_find(topology, name, &vertex)) {
        g_hash_table_insert(topology->vertices, text_key(name), g_memdup2(&vertex, sizeof vertex));
        g_ptr_array_add(topology->names, g_strdup(name));
    }
    return vertex;
}

Topology *topology_new(const GArray *links) {
    Topology *topology = g_rc_box_new(Topology);
    *topology = (Topology){g_ptr_array_new_with_free_func(g_free),
                           g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free), NULL,
                           g_new(Chance, links->len)};
    g_autofree Edge *edges = g_new(Edge, links->len);
    for (guint i = 0; i < links->len; i++) {
        const Link *link = &g_array_index(links, Link, i);
        edges[i].from = vertex_of(topology, link->from_name);
        edges[i].to = vertex_of(topology, link->to_name);
        topology->links[i] = chance_of_repairable(link->mtbf_hours, link->mttr_hours);
    }
    topology->graph = graph_new(topology->names->len, edges, links->len);
    return topology;
}

static void clear(gpointer data) {
    const Topology *topology = data;
    g_ptr_array_unref(topology->names);
    g_hash_table_unref(topology->vertices);
    graph_free(topology->graph);
    g_free(topology->links);
}

Topology *topology_share(Topology *topology) {
    return g_rc_box_acquire(topology);
}

void topology_free(Topology *topology) {
    if (topology != NULL) {
        g_rc_box_release_full(topology, clear);
    }
}
