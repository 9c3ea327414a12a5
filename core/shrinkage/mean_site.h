/* One site that would fail as often, and be down as long, as the mean of several. */
#pragma once

#include "core/shrinkage/outlook.h"

/* Sums over the sites, per hour. */
typedef struct {
    double up;
    double failures;
    double impaired;
    double down;
} MeanSite;

/* Returns the share of the time that the site is down, times its weight. */
static inline double mean_site_add(MeanSite *mean, const SiteOutlook *site, double weight) {
    const double own_up = outlook_share_up(site);
    const double up = weight * (isnan(own_up) ? 1 : own_up);
    const double impaired = up * site->rate * site->mttr_hours;
    mean->up += up;
    mean->failures += up * site->rate;
    mean->impaired += impaired;
    mean->down += impaired * site->depth;
    return impaired * site->depth;
}

static inline Outlook mean_site_outlook(MeanSite mean) {
    return (Outlook){mean.up / mean.failures, mean.impaired / mean.failures,
                     (mean.up + (mean.impaired - mean.down)) / (mean.up + mean.impaired),
                     mean.down / mean.impaired};
}
