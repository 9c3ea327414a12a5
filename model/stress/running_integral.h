/* The running integral of a function that is smooth between given edges, kept as a Chebyshev series
 * for each panel, so that it is cheap to evaluate anywhere. */
#pragma once

#include "core/error.h"

#include <gsl/gsl_math.h>

typedef struct RunningIntegral RunningIntegral;

/* Sorts an array of doubles, and drops the repeats. */
void running_integral_tidy_edges(GArray *edges);

/* `edges` are tidy, start at 0 and are at least two. The function is not negative. */
MUST_CHECK RunningIntegral *running_integral_new(const gsl_function *function, GArray *edges,
                                                 GError **error);
void running_integral_free(RunningIntegral *integral);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RunningIntegral, running_integral_free)

const GArray *running_integral_edges(const RunningIntegral *integral);
double running_integral_end(const RunningIntegral *integral);

/* The integral from 0 to x, or to the last edge if x is past it. */
double running_integral_at(const RunningIntegral *integral, double x);
