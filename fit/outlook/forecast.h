/* Failures, downtime and loss of a set of sites over some hours, if they go on as in their outlook.
 * The variance adds up chance, widened as far as whole days vary, and doubt about each site's
 * parameters and about the network's. Shrinking each site alone misses what many have in common,
 * such as quicker repair at busy sites or failures at busy hours, so a set's mean moves toward its
 * own record by as much as chance can't explain. */
#pragma once

#include "fit/outages/site_record.h"
#include "fit/outlook/outlook.h"
#include "fit/scopes/intervals.h"

typedef struct {
    const SiteOutlook *outlook;
    const Totals *seen; /* in the time that was fitted */
    double hours;       /* of exposure ahead */
    double cost;        /* of an hour down: 1 for downtime, or the site's mean; NaN if unknown */
    double variance;    /* of the cost, relative, over the hours of the week */
    double seen_cost;   /* what its outages did cost, at the hours when they came */
} ForecastSite;

/* Counts the site's cost in a metric, and not in hours. */
static inline void forecast_site_set_demand(ForecastSite *site, SiteDemand demand) {
    site->cost = demand.mean;
    site->variance = demand.variance;
    site->seen_cost = demand.lost;
}

typedef struct {
    const ForecastSite *sites;
    size_t count;
    const Pool *pool;
    Dispersion dispersion;
} ForecastBasis;

Prediction forecast_failures(ForecastBasis basis);
Prediction forecast_cost(ForecastBasis basis);
