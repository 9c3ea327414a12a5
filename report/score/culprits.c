#include "report/score/culprits.h"

#define NO_PARENT G_MAXUINT

/* A site that is cut off has a site down on every way to a gateway, and so on its shortest. */
struct Culprits {
    const Backhaul *backhaul;
    guint *parents;        /* the next vertex on that way */
    GHashTable *parent_of; /* from a Score to its element of those */
    GArray *order;
};

Culprits *culprits_new(const Result *result) {
    const Backhaul *backhaul = result->backhaul;
    const guint count = backhaul != NULL ? backhaul->vertex_count : 0;
    Culprits *culprits = g_new(Culprits, 1);
    *culprits = (Culprits){backhaul, g_new(guint, count), g_hash_table_new(NULL, NULL), NULL};
    GArray *queue = culprits->order = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint v = 0; v < count; v++) {
        culprits->parents[v] = NO_PARENT;
        g_hash_table_insert(culprits->parent_of, backhaul->scores[v], &culprits->parents[v]);
        g_array_append_vals(queue, &v, backhaul->is_root[v] ? 1 : 0);
    }
    for (guint turn = 0; count > 0 && turn < queue->len; turn++) {
        const Graph *graph = backhaul->graph;
        const guint v = g_array_index(queue, guint, turn);
        for (guint i = graph->first[v]; i < graph->first[v + 1]; i++) {
            const guint next = graph->neighbours[i].vertex;
            if (!backhaul->is_root[next] && culprits->parents[next] == NO_PARENT) {
                culprits->parents[next] = v;
                g_array_append_val(queue, next);
            }
        }
    }
    return culprits;
}

void culprits_free(Culprits *culprits) {
    g_free(culprits->parents);
    g_hash_table_unref(culprits->parent_of);
    g_array_unref(culprits->order);
    g_free(culprits);
}

const GArray *culprits_order(const Culprits *culprits) {
    return culprits->order;
}

guint culprits_parent(const Culprits *culprits, guint vertex) {
    return culprits->parents[vertex] != NO_PARENT ? culprits->parents[vertex] : vertex;
}

static bool is_wholly_down_in(const Score *site, Span span) {
    for (guint k = score_first_outage_after(site, span.start);
         k < site->outage_count && site->outages[k].span.start < span.end; k++) {
        for (guint i = site->outages[k].first_piece; i < site->outages[k].end_piece; i++) {
            const Downtime *piece = score_piece(site, i);
            if (piece->is_full && span_length(span_clip(piece->span, span)) > 0) {
                return true;
            }
        }
    }
    return false;
}

const Score *culprits_find(const Culprits *culprits, const Score *site, const SiteOutage *outage) {
    if (outage->first_piece == outage->end_piece ||
        !score_piece(site, outage->first_piece)->is_symptom) {
        return NULL;
    }
    for (guint v = *(const guint *)g_hash_table_lookup(culprits->parent_of, site); v != NO_PARENT;
         v = culprits->parents[v]) {
        const Score *above = culprits->backhaul->scores[v];
        if (above != NULL && is_wholly_down_in(above, outage->span)) {
            return above;
        }
    }
    return NULL;
}
