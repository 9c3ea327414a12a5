#include "report/score/culprits.h"

/* A site that is cut off has a site down on every way to a gateway, and so on its shortest. */
struct Culprits {
    const Backhaul *backhaul;
    Forest ways;
    GHashTable *parent_of; /* from a Score to its element of the ways' parents */
};

Culprits *culprits_new(const Result *result) {
    const Backhaul *backhaul = result->backhaul;
    Culprits *culprits = g_new(Culprits, 1);
    *culprits = (Culprits){backhaul, .parent_of = g_hash_table_new(NULL, NULL)};
    if (backhaul != NULL) {
        culprits->ways = forest_grow(backhaul->graph, backhaul->is_root, NULL);
        for (guint v = 0; v < backhaul->vertex_count; v++) {
            g_hash_table_insert(culprits->parent_of, backhaul->scores[v],
                                &culprits->ways.parents[v]);
        }
    }
    return culprits;
}

void culprits_free(Culprits *culprits) {
    forest_clear(&culprits->ways);
    g_hash_table_unref(culprits->parent_of);
    g_free(culprits);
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
    const Neighbour *parent = g_hash_table_lookup(culprits->parent_of, site);
    for (guint v = parent->vertex; v != NO_VERTEX; v = culprits->ways.parents[v].vertex) {
        const Score *above = culprits->backhaul->scores[v];
        if (above != NULL && is_wholly_down_in(above, outage->span)) {
            return above;
        }
    }
    return NULL;
}
