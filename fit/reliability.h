/* availability = uptime / exposure,  MTBF = uptime / failures,  MTTR = downtime / repairs. */
#pragma once

#include "fit/history.h"

/* Without `has_tickets` nothing is known of failures, so the estimates are NaN and not perfect. */
MUST_CHECK bool reliability_estimate(Totals totals, bool has_tickets, Reliability *reliability,
                                     GError **error);
