/* Outages that tell of their own site, and not of the tail that all sites share. */
#pragma once

#include "fit/outages/outage_part.h"

typedef struct {
    double usual_hours; /* of a long but ordinary repair: about the 90th percentile */
    double most_repaired;
    double most_open;
} OutlierLimits;

OutlierLimits outlier_limits(OutageParts parts);

/* The hours by which an outlier outlasts the usual; 0 for any other outage. */
static inline double outlier_excess(OutlierLimits limits, const OutagePart *part) {
    const double most = part->is_repaired ? limits.most_repaired : limits.most_open;
    return part->hours > most ? part->hours - limits.usual_hours : 0;
}
