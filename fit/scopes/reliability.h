/* availability = 1 - downtime / exposure,  MTBF = uptime / failures,  MTTR = impaired / repairs. */
#pragma once

#include "fit/outages/history.h"

/* Without `has_tickets` nothing is known of failures, so the estimates are NaN and not perfect.
 * The totals may be one cause's, which strikes only in the `uptime` that all causes leave. */
MUST_CHECK bool reliability_estimate(Totals totals, Seconds uptime, bool has_tickets,
                                     Reliability *reliability, GError **error);
