#include "fit/witness/rulings.h"

#include "core/text.h"
#include "db/witness.h"

static void free_spans(gpointer spans) {
    g_array_unref(spans);
}

Rulings rulings_new(void) {
    return (Rulings){g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                     g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
                     g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, free_spans)};
}

void rulings_clear(Rulings *rulings) {
    g_clear_pointer(&rulings->sources, g_hash_table_unref);
    g_clear_pointer(&rulings->depths, g_hash_table_unref);
    g_clear_pointer(&rulings->outages, g_hash_table_unref);
}

void rulings_add_outage(Rulings *rulings, SiteId site, Span span) {
    SpanSet *own = g_hash_table_lookup(rulings->outages, &site);
    if (own == NULL) {
        own = span_set_new();
        g_hash_table_insert(rulings->outages, g_memdup2(&site, sizeof site), own);
    }
    span_set_add(own, span);
}

bool rulings_measure(const Rulings *rulings, const Ticket *row, GHashTable *cell_shares) {
    if (g_hash_table_size(rulings->sources) == 0 || !isnan(row->depth) || row->is_planned ||
        row->is_paused || !g_hash_table_contains(rulings->sources, row->source)) {
        return false;
    }
    g_autofree char *cell = cell_shares != NULL ? text_key(row->cell) : NULL;
    return cell == NULL || !g_hash_table_contains(cell_shares, cell);
}

double rulings_depth(const Rulings *rulings, const Ticket *row, GHashTable *cell_shares) {
    const double *depth = g_hash_table_lookup(rulings->depths, row->cause);
    return depth != NULL && rulings_measure(rulings, row, cell_shares) ? *depth : row->depth;
}

static Ticket row_for_outage(SiteId site, Span span) {
    return (Ticket){.site = site,
                    .span = span,
                    .updated = INSTANT_DAWN,
                    .is_current = true,
                    .is_from_traffic = true,
                    .source = "",
                    .id = "",
                    .type = "",
                    .cause = UNTICKETED_CAUSE,
                    .severity = "",
                    .cell = "",
                    .excuse = "",
                    .details = "",
                    .depth = 1};
}

static int by_start(gconstpointer left, gconstpointer right) {
    return compare_instants(&((const Ticket *)left)->span.start,
                            &((const Ticket *)right)->span.start);
}

GArray *rulings_apply(const Rulings *rulings, SiteId site, const GArray *rows,
                      GHashTable *cell_shares) {
    const SpanSet *outages = g_hash_table_lookup(rulings->outages, &site);
    if (outages == NULL && g_hash_table_size(rulings->depths) == 0) {
        return NULL;
    }
    GArray *amended = g_array_copy((GArray *)rows);
    for (guint i = 0; i < amended->len; i++) {
        Ticket *row = &g_array_index(amended, Ticket, i);
        row->depth = rulings_depth(rulings, row, cell_shares);
    }
    for (guint i = 0; outages != NULL && i < outages->len; i++) {
        const Ticket row = row_for_outage(site, span_set_at(outages, i));
        g_array_append_val(amended, row);
    }
    g_array_sort(amended, by_start);
    return amended;
}
