/* Outages that tell of their own site, and not of the tail that all sites share. */
#pragma once

#include "core/shrinkage/outage_part.h"

typedef struct {
    double usual_hours; /* of a long but ordinary repair: about the 90th percentile */
    double most_repaired;
    double most_open;
} OutlierLimits;

OutlierLimits outlier_limits(OutageParts parts);

static inline bool is_outlier(OutlierLimits limits, const OutagePart *part) {
    return part->hours > (part->is_repaired ? limits.most_repaired : limits.most_open);
}

/* A site's longest outage. If it stands alone, it says little about that site. */
typedef struct {
    size_t place;
    double ordinary_hours; /* for which it stands among the site's repairs */
    double most_hours;     /* for which it may count against the site */
} Longest;

/* `parts` are one site's, and at least one. */
Longest outlier_find_longest(OutlierLimits limits, OutageParts parts);
