/* Some sites' past day by day: what their outlooks lead one to expect, and what came. */
#pragma once

#include "fit/outlook/past.h"
#include "fit/stats/level.h"

typedef struct {
    const Past *past;
    Seconds horizon;
    Instant origin; /* the bins end with the arrivals, so the first may start before them */
    Seconds length;
    size_t count;
    Bin *bins;
    double *steps; /* by how much more is expected of each bin and all after it */
} Series;

Series series_new(const Past *past, Seconds horizon);
void series_clear(Series *series);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Series, series_clear)

/* `per_hour` is what an hour of the site's exposure is expected to bring. */
void series_add_failures(Series *series, guint site, double per_hour);
/* An outage's size is its downtime, for a horizon at most, times `cost`. */
void series_add_costs(Series *series, guint site, double per_hour, double cost);

/* Once, when all sites are added. The result points into the series. */
BinSeries series_finish(Series *series);
