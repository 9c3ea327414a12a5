/* How much more a site's count of failures varies than chance would make it, judged by how its two
 * halves of the window differ. A burst or a bad spell is worth fewer failures than it holds. */
#pragma once

#include "core/shrinkage/histories.h"

/* For each site, the variance of its count over the mean: at least 1. */
double *unsteadiness_estimate(const Histories *past);
