/* The outlook and the forecast of every site and set of sites. */
#pragma once

#include "fit/outlook/outlook.h"
#include "fit/scopes/intervals.h"
#include "fit/scopes/site_sets.h"

/* Fills in those fields of `of_sites` and `of_sets`, and returns what the sites have in common.
 * `dispersions` has one for each set. */
Pool ahead_estimate(const Population *population, const Dispersion *dispersions, Seconds horizon,
                    guint metric_count, Figures *of_sites, Figures *of_sets);
