#include "cli/model_links.h"

#include "core/text.h"
#include "db/links.h"
#include "ingest/ingest.h"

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

static bool load_file(Db *db, const IngestSettings *settings, const char *path, Notices *notices,
                      GError **error) {
    g_autoptr(Notices) found = notices_new();
    IngestCounts counts = {0};
    if (!ingest_file(db, settings, KIND_LINKS, path, &counts, found, error)) {
        return false;
    }
    for (guint i = 0; i < found->len; i++) {
        const Notice *notice = notices_at(found, i);
        if (strcmp(notice->code, "first_reject") == 0) {
            return error_set(error, ERROR_INPUT, "%s Every link is needed", notice->message);
        }
        notices_add(notices, notice->severity, notice->code, "%s", notice->message);
    }
    return (counts.rejected == 0 && counts.rows > 0 && counts.rows <= TOPOLOGY_MOST_LINKS) ||
           error_set(error, ERROR_INPUT, "%s: expected from 1 to %d links, and no bad row", path,
                     TOPOLOGY_MOST_LINKS);
}

Topology *topology_read(const Options *options, Notices *notices, GError **error) {
    g_autoptr(Db) db = db_open(":memory:", DB_CREATE_IF_MISSING, error);
    Zone *zone = db != NULL ? zone_new("UTC", error) : NULL;
    if (zone == NULL) {
        return NULL;
    }
    g_autoptr(IngestSettings) settings = ingest_settings_new("", zone, 0);
    /* A refusal would advise an option that models lack; load_file has its own. */
    settings->max_reject_share = 1;
    for (guint i = 0; i < options->len; i++) {
        const Option *option = options_at(options, i);
        if (option_is(option, "links") && !load_file(db, settings, option->text, notices, error)) {
            return NULL;
        }
    }
    g_autoptr(GArray) links = g_array_new(FALSE, FALSE, sizeof(Link));
    g_autoptr(GStringChunk) names = g_string_chunk_new(4096);
    return db_links_read(db, links, names, error) ? topology_new(links) : NULL;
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
