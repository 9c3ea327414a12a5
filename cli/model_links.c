#include "cli/model_links.h"

#include "cli/model_file.h"
#include "core/text.h"
#include "db/links.h"
#include "ingest/row.h"

#include <string.h>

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
    Topology *topology = g_new(Topology, 1);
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

enum { FROM, TO, MTBF, MTTR };

static bool read_ends(Given from, Given to, Link *link, GError **error) {
    if (cell_is_nameless(from.text) || cell_is_nameless(to.text)) {
        return given_refuse(cell_is_nameless(from.text) ? from : to, "a site's name", error);
    }
    link->from_name = from.text;
    link->to_name = to.text;
    g_autofree char *from_key = text_key(from.text);
    g_autofree char *to_key = text_key(to.text);
    return strcmp(from_key, to_key) != 0 ||
           error_set(error, ERROR_INPUT, "%s: the link ends where it starts", to.origin);
}

static bool read_link(const ModelFile *file, guint row, Link *link, GError **error) {
    const Given mtbf = model_file_cell(file, row, MTBF);
    *link = (Link){.mtbf_hours = NAN, .mttr_hours = NAN};
    return read_ends(model_file_cell(file, row, FROM), model_file_cell(file, row, TO), link,
                     error) &&
           (cell_is_empty(mtbf.text) ||
            (given_hours(mtbf, ABOVE_ZERO, &link->mtbf_hours, error) &&
             given_hours(model_file_cell(file, row, MTTR), FROM_ZERO, &link->mttr_hours, error)));
}

Topology *topology_read(const char *path, GError **error) {
    static const char *const COLUMNS[] = {"from", "to", "mtbf", "mttr", NULL};
    g_autoptr(ModelFile) file = model_file_read(path, COLUMNS, 2, error);
    if (file == NULL) {
        return NULL;
    }
    g_autoptr(GArray) links = g_array_new(FALSE, FALSE, sizeof(Link));
    for (guint row = 0; row < model_file_rows(file); row++) {
        Link link;
        if (!read_link(file, row, &link, error)) {
            return NULL;
        }
        g_array_append_val(links, link);
    }
    return topology_new(links);
}

void topology_free(Topology *topology) {
    if (topology != NULL) {
        g_ptr_array_unref(topology->names);
        g_hash_table_unref(topology->vertices);
        graph_free(topology->graph);
        g_free(topology->links);
        g_free(topology);
    }
}
