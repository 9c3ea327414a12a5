/* Do failures come more often at high load? A site's hazard is taken to be
 *     rate x (1 - share + share x load),  load being its profile over the mean while it is up.
 * Each site keeps its own rate, so busy sites that are also bad sites prove nothing. The test is
 * the score test of share = 0; the share itself is the maximum of the likelihood. */
#pragma once

#include "fit/outages/site_record.h"

/* `parts` are the outages of all the sites in `records`. */
LoadDependence load_dependence_fit(const SiteRecord *records, size_t site_count, OutageParts parts);
