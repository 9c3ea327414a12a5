/* Exact (Garwood) 95% bounds for the mean of a Poisson count n:
 *     low = G(0.025; n),  high = G(0.975; n + 1),  G the quantile of the gamma distribution.
 * Valid for any n >= 0; low is 0 for n = 0. */
#pragma once

#include "core/error.h"

#include <stdint.h>

MUST_CHECK bool poisson_bounds(int64_t count, double *low, double *high, GError **error);
