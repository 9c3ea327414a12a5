#include "report/result/witness.h"

Witness *witness_new(void) {
    Witness *witness = g_new(Witness, 1);
    *witness =
        (Witness){.depths = g_array_new(FALSE, FALSE, sizeof(MeasuredDepth)),
                  .unticketed = g_array_new(FALSE, FALSE, sizeof(Unticketed)),
                  .contradicted = g_array_new(FALSE, FALSE, sizeof(Contradiction)),
                  .sketches = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, g_free)};
    return witness;
}

void witness_free(Witness *witness) {
    if (witness != NULL) {
        g_array_unref(witness->depths);
        g_array_unref(witness->unticketed);
        g_free(witness->unticketed_lost);
        g_array_unref(witness->contradicted);
        g_hash_table_unref(witness->sketches);
        g_free(witness);
    }
}

const MeasuredDepth *witness_depth(const Witness *witness, ScopeKind kind, const char *name) {
    for (guint i = 0; witness != NULL && i < witness->depths->len; i++) {
        const MeasuredDepth *measured = &g_array_index(witness->depths, MeasuredDepth, i);
        if (measured->kind == kind && g_str_equal(measured->name, name)) {
            return measured;
        }
    }
    return NULL;
}

const TrafficSketch *witness_sketch(const Witness *witness, SiteId site) {
    return witness != NULL ? g_hash_table_lookup(witness->sketches, &site) : NULL;
}
