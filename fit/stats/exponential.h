/* Are the gaps between failures exponential? The Anderson-Darling test with an estimated scale:
 *     A = -n - (1/n) sum (2i - 1) (ln F(x_i) + ln(1 - F(x_(n+1-i)))),  times 1 + 0.6/n,
 * with Stephens' approximation of its p-value. Given their number, the failures of a Poisson
 * process cut the watched time into gaps that have the law of a scaled exponential sample, so
 * the first and the last gap count too. */
#pragma once

#include "fit/stats/uptime_clock.h"

enum { FEWEST_FAILURES_TO_TEST = 8 };

/* Adds up to `most_points` points: a gap over the mean gap, and the share of gaps above it. */
Exponentiality exponential_test(Arrivals arrivals, size_t most_points, GArray *points);
