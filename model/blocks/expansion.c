#include "model/blocks/expansion.h"

#include <math.h>

/* Weights held at once, which is 256 MB. */
enum { MOST_WEIGHTS = 1 << 25 };
/* Below this, whole numbers in a double are exact. */
#define LARGEST_EXACT 1e15

/* A product is numbered in mixed radix: one more part of a kind adds that kind's stride. The last
 * stride is the number of products. NULL if there are too many. */
static guint *find_strides(const Diagram *diagram, const guint *kind_of_part, guint kind_count) {
    g_autofree guint *strides = g_new0(guint, kind_count + 1);
    for (guint part = 0; part < diagram->part_count; part++) {
        strides[kind_of_part[part] + 1]++;
    }
    strides[0] = 1;
    for (guint kind = 1; kind <= kind_count; kind++) {
        strides[kind] = strides[kind - 1] * (strides[kind] + 1);
        if (strides[kind] > EXPANSION_MOST_TERMS) {
            return NULL;
        }
    }
    return (gsize)strides[kind_count] * diagram->count <= MOST_WEIGHTS ? g_steal_pointer(&strides)
                                                                       : NULL;
}

/* f = f0 + x (f1 - f0) at each decision. Returns the root's weights, or NULL if they overflow. */
static double *multiply_out(const Diagram *diagram, const guint *kind_of_part, const guint *strides,
                            gsize width) {
    g_autofree double *weights = g_new0(double, width * diagram->count);
    weights[DIAGRAM_WORKS * width] = 1;
    for (guint i = DIAGRAM_FIRST_DECISION; i < diagram->count; i++) {
        const Decision *node = &diagram->nodes[i];
        const double *if_down = &weights[node->if_down * width];
        const double *if_up = &weights[node->if_up * width];
        const guint stride = strides[kind_of_part[node->part]];
        for (gsize k = 0; k < width; k++) {
            const double weight =
                if_down[k] + (k >= stride ? if_up[k - stride] - if_down[k - stride] : 0);
            if (fabs(weight) > LARGEST_EXACT) {
                return NULL;
            }
            weights[i * width + k] = weight;
        }
    }
    return g_memdup2(&weights[(diagram->count - 1) * width], width * sizeof(double));
}

static void clear_term(gpointer term) {
    g_free(((Term *)term)->powers);
}

static GArray *list_terms(const double *weights, const guint *strides, guint kind_count) {
    g_autoptr(GArray) terms = g_array_new(FALSE, FALSE, sizeof(Term));
    g_array_set_clear_func(terms, clear_term);
    double total = 0;
    for (guint product = 0; product < strides[kind_count]; product++) {
        if (weights[product] != 0) {
            const Term term = {weights[product], g_new(guint, kind_count)};
            for (guint kind = 0; kind < kind_count; kind++) {
                term.powers[kind] = product % strides[kind + 1] / strides[kind];
            }
            g_array_append_val(terms, term);
            total += fabs(term.weight);
        }
    }
    return total <= EXPANSION_MOST_WEIGHT ? g_steal_pointer(&terms) : NULL;
}

GArray *expansion_new(const Diagram *diagram, const guint *kind_of_part, guint kind_count,
                      GError **error) {
    g_autofree guint *strides = find_strides(diagram, kind_of_part, kind_count);
    if (strides == NULL) {
        (void)error_set(error, ERROR_USAGE,
                        "the system is past the limit of %d mixes of devices for a shared stream, "
                        "which 12 unlike devices reach",
                        EXPANSION_MOST_TERMS);
        return NULL;
    }
    g_autofree double *weights = multiply_out(diagram, kind_of_part, strides, strides[kind_count]);
    GArray *terms = weights != NULL ? list_terms(weights, strides, kind_count) : NULL;
    if (terms == NULL) {
        (void)error_set(error, ERROR_USAGE,
                        "the system is past the limit of redundancy for a shared stream, about 26 "
                        "devices in parallel or 16 pairs in series: rounding would spoil the sum");
    }
    return terms;
}
