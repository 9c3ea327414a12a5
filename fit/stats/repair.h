/* The distribution of repair times: the Kaplan-Meier curve, in which an open outage counts for as
 * long as it was seen, and three laws fitted to the same data and compared by AIC. */
#pragma once

#include "core/figures.h"

/* Hours. The first `ended` are whole repairs, and the rest were still under way. */
typedef struct {
    double *hours;
    size_t ended;
    size_t count;
    double shortest; /* stands in for a length of zero in the laws, which have none */
} Durations;

/* Overwrites the hours. Adds up to `most_points` points: hours, and the share that take longer. */
RepairTimes repair_fit(Durations durations, size_t most_points, GArray *points);
