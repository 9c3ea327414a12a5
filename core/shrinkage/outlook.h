/* Each site's parameters, shrunk toward the network's as far as its own record is thin.
 *
 * Rates: a gamma law across sites, fitted by moments, and each site's posterior mean
 *     (failures + a) / (up-time + b),
 * with both counts divided by the site's unsteadiness.
 * Repairs: Buhlmann-Straub credibility, twice. First on the logarithms of repair times, which one
 * long outage can't sway; then on what remains in hours, so that a site with a long record ends at
 * its own mean. No site is judged by its one longest outage. What its other outliers last beyond
 * the usual is not shrunk, but stays with it.
 * Depths: the same again on each outage's downtime, over what that gave for its length. */
#pragma once

#include "core/shrinkage/histories.h"

typedef struct {
    double rate;       /* of failure, per hour of up-time */
    double mttr_hours; /* NaN if the network has no repair */
    double depth;
    double unsteadiness;  /* the variance of its count of failures over the mean */
    double rate_variance; /* relative, given the network's rate */
    double mttr_variance; /* likewise, of mttr x depth */
    Freak freak;
} SiteOutlook;

typedef struct {
    double failures;
    double repairs;
    double rate_cv;         /* how much the true rates differ between sites */
    double repair_variance; /* of one outage's downtime, relative to its site's mean */
    Test homogeneity;       /* do all sites share one rate? */
} Pool;

/* `outlooks` has an entry for each site. With no failure, all is NaN. */
Pool outlook_fit(const Histories *past, SiteOutlook *outlooks);

/* The share of the time with no outage of any depth. */
static inline double outlook_share_up(const SiteOutlook *outlook) {
    return 1 / (1 + outlook->rate * outlook->mttr_hours);
}
