#include "report/score/cut_off.h"

#include "core/text.h"

#define LINK_WORDS "link|links|backhaul|transmission|fibre|fiber|microwave"

/* The sites that some path of links with no failure rate joins to a gateway. */
static Forest find_safely_linked(const Backhaul *backhaul) {
    g_autofree bool *never_fails = g_new0(bool, backhaul->graph->edge_count);
    for (guint i = 0; i < backhaul->graph->edge_count; i++) {
        never_fails[i] = backhaul->topology->links[i].down == 0;
    }
    return forest_grow(backhaul->graph, backhaul->is_root, never_fails);
}

static bool blames_link(const char *cause, char *const *named) {
    g_autofree char *key = named[0] != NULL ? text_key(cause) : text_slug(cause);
    return named[0] != NULL ? g_strv_contains((const char *const *)named, key)
                            : text_slug_has(key, LINK_WORDS);
}

static void add_overlap(SpanSet *sum, const SpanSet *set, Span span) {
    for (guint i = span_set_first_after(set, span.start);
         i < set->len && span_set_at(set, i).start < span.end; i++) {
        span_set_add(sum, span_clip(span_set_at(set, i), span));
    }
}

GPtrArray *cut_off_find(const Backhaul *backhaul, const char *link_causes) {
    GPtrArray *sets = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    g_auto(GStrv) named = g_strsplit(link_causes, "\n", -1);
    g_auto(Forest) safe = find_safely_linked(backhaul);
    /* Causes that are alike have one address, so each is judged once. */
    g_autoptr(GHashTable) judged = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) of_links = g_hash_table_new(NULL, NULL);
    for (guint v = 0; v < backhaul->vertex_count; v++) {
        const Score *site = backhaul->scores[v];
        SpanSet *set = span_set_new();
        for (guint i = 0; site != NULL && i < site->downtime->len; i++) {
            const Downtime *piece = score_piece(site, i);
            if (g_hash_table_add(judged, (gpointer)piece->cause) &&
                blames_link(piece->cause, named)) {
                g_hash_table_add(of_links, (gpointer)piece->cause);
            }
            if (piece->is_full && !safe.is_reached[v] &&
                g_hash_table_contains(of_links, piece->cause)) {
                span_set_add(set, piece->span);
            } else {
                add_overlap(set, g_ptr_array_index(backhaul->cut_off, v), piece->span);
            }
        }
        span_set_normalise(set);
        g_ptr_array_add(sets, set);
    }
    return sets;
}
