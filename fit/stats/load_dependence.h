/* Do failures come more often at high load? A site's hazard is taken to be
 *     rate x (1 - share + share x load),  load being its profile over the mean while it is up.
 * Each site keeps its own rate, so busy sites that are also bad sites prove nothing. The test is
 * the score test of share = 0; the share itself is the maximum of the likelihood. */
#pragma once

#include "fit/stats/outage_part.h"

/* Of the sites whose load is known. */
typedef struct {
    double uptime_hours;
    double load_hours; /* the integral of the profile over that up-time */
    double variance;   /* the sum, over their failures, of the variance of the site's load */
    double peak;       /* the highest load of any */
} LoadExposure;

static inline LoadExposure load_exposure_add(LoadExposure a, LoadExposure b) {
    return (LoadExposure){a.uptime_hours + b.uptime_hours, a.load_hours + b.load_hours,
                          a.variance + b.variance, MAX(a.peak, b.peak)};
}

LoadDependence load_dependence_fit(Stints stints, LoadExposure exposure);
