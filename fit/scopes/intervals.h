/* 95% intervals for MTTR and loss that hold for long tails, by Hall's transformation
 *     g(t) = t + s t^2/3 + s^2 t^3/27 + s/6,  s the skewness of the estimate,
 * which makes the studentised estimate symmetric. Over many sites the interval is found twice,
 * from single outages and from whole days, and the wider bounds hold: a storm is one event. */
#pragma once

#include "core/shrinkage/outage_part.h"

enum { FEWEST_FOR_INTERVAL = 5 };

/* At least as wide as the step to which the export rounds, which is at most `resolution`. */
Interval mttr_interval(OutageParts parts, Seconds resolution);

typedef struct {
    double per_hour_down; /* what an hour of the site's downtime adds to the loss; NaN if unknown */
    double share_up;
} LossWeight;

/* `weights` are by the parts' sites. The loss can't exceed `ceiling`. */
Interval loss_interval(OutageParts parts, const LossWeight *weights, double ceiling);

/* The variance of daily sums over what independent outages would give; at least 1. */
typedef struct {
    /* From changes between days, so that a trend adds nothing; 1 unless clearly more. */
    double bursts;
} Dispersion;

Dispersion dispersion_of(OutageParts parts);
