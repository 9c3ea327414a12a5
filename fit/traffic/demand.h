/* One site's traffic of one metric: from the samples of its cells to its profile. */
#pragma once

#include "fit/traffic/profile.h"

typedef struct {
    guint metric;
    GArray *samples; /* of Sample */
} CellSamples;

/* `cells` is an array of CellSamples, of which those of this metric count. `hourly` must be empty,
 * and receives the site's traffic. */
ProfileFit demand_fit(const GArray *cells, guint metric, MetricKind kind, ProfileRules rules,
                      Hourly *hourly);
