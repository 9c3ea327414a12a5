/* Failures, downtime and loss of a set of sites over the hours ahead. The outlooks say what each
 * site adds; the set's own record, day by day, says at what level it now runs and how far that
 * drifts. */
#pragma once

#include "fit/outlook/past.h"
#include "fit/stats/level.h"

/* What all forecasts from one past share. Each array has an entry for each site. */
typedef struct {
    const Past *past;
    const SiteOutlook *outlooks;
    Pool pool;
    Seconds horizon;
    const double *hours;      /* of exposure ahead */
    const double *lost_since; /* of the lead metric, after the past ends; NULL for none */
} ForecastBasis;

typedef struct {
    const ForecastBasis *basis;
    const guint *members;
    size_t count;
    const Level *network; /* of its failures; NULL if the members are all the sites */
} ForecastScope;

enum { COST_IN_HOURS = -1 };

/* Gives the level of the failures too, on which the costs build. */
Prediction forecast_failures(ForecastScope scope, Level *level);

/* What is lost of a metric, or COST_IN_HOURS for the downtime. */
Prediction forecast_cost(ForecastScope scope, Level failures, int metric);
