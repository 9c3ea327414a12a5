/* Outages that tell of their own site, and not of the tail that all sites share. */
#pragma once

#include "fit/stats/outage_part.h"

typedef struct {
    double usual_hours; /* of a long but ordinary repair: about the 90th percentile */
    double most_repaired;
    double most_open;
} OutlierLimits;

OutlierLimits outlier_limits(Stints stints);

/* The hours by which an outlier outlasts the usual; 0 for any other outage. */
static inline double outlier_excess(OutlierLimits limits, const Stint *stint) {
    const double most = stint->is_repaired ? limits.most_repaired : limits.most_open;
    return stint->hours > most ? stint->hours - limits.usual_hours : 0;
}
