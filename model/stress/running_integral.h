/* The running integral of a function that is smooth between given edges, kept as a Chebyshev series
 * for each panel, so that it is cheap to evaluate anywhere. */
#pragma once

#include "core/error.h"

#include <gsl/gsl_math.h>

typedef struct Primitive Primitive;

/* Sorts an array of doubles, and drops the repeats. */
void primitive_tidy_edges(GArray *edges);

/* `edges` are tidy, start at 0 and are at least two. The function is not negative. */
MUST_CHECK Primitive *primitive_new(const gsl_function *function, GArray *edges, GError **error);
void primitive_free(Primitive *primitive);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Primitive, primitive_free)

const GArray *primitive_edges(const Primitive *primitive);
double primitive_end(const Primitive *primitive);

/* The integral from 0 to x, or to the last edge if x is past it. */
double primitive_at(const Primitive *primitive, double x);
