/* One site's traffic of one metric: from the samples of its cells to its profile. */
#pragma once

#include "fit/traffic/profile.h"

typedef struct {
    guint metric;
    GArray *samples;              /* of Sample */
    GArray *stated;               /* as for timeline_new */
    const char *cell;             /* its name; empty for a whole site */
    const Timeline *availability; /* as in availability.h; NULL if the cell has no such counter */
} CellSamples;

/* `cells` is an array of CellSamples, of which those of the metric at `index` count. Gives a
 * Timeline for each of those in turn, with zeros where it slept. */
GArray *demand_timelines(const GArray *cells, guint index, const Metric *metric, const Zone *zone);

/* `hourly` must be empty, and receives the site's traffic. */
ProfileFit demand_fit(const GArray *lines, const Metric *metric, ProfileRules rules,
                      Hourly *hourly);
