/* A structure function multiplied out into a sum of products of its parts, where parts of one kind
 * count as alike: two like parts in parallel are 2x - x^2. */
#pragma once

#include "model/blocks/diagram.h"

/* The terms alternate in sign, so their weights multiply the rounding of each. */
#define EXPANSION_MOST_WEIGHT 1e8
enum { EXPANSION_MOST_TERMS = 4096 };

typedef struct {
    double weight;
    guint *powers; /* for each kind */
} Term;

/* An array of Term, which owns the powers. Fails past either limit. */
MUST_CHECK GArray *expansion_new(const Diagram *diagram, const guint *kind_of_part,
                                 guint kind_count, GError **error);
