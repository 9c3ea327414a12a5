/* The outlook and the forecast of every site and set of sites. */
#pragma once

#include "fit/outlook/past.h"

/* Fills in those fields of `of_sites` and `of_sets`, and returns what the sites have in common.
 * No failure is looked for after `arrivals_end`. */
Pool ahead_estimate(const Population *population, Instant arrivals_end, Seconds horizon,
                    guint metric_count, Figures *of_sites, Figures *of_sets);
