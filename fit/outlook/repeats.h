/* Failures that come soon after the same site's last repair, against what chance would give.
 * Chance is measured on a clock that ticks with the other sites' failures. A storm makes it run
 * fast, so a site that a storm hits twice is not blamed for its repairs. */
#pragma once

#include "fit/scopes/site_sets.h"

/* Fills in the repeats of `of_sites` and `of_sets`. */
void repeats_estimate(const Population *population, guint metric_count, Figures *of_sites,
                      Figures *of_sets);
