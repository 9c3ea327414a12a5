/* Replays outages over a connected graph, to find when a site had no path of working sites to a
 * working gateway, whether or not it was down itself. A gateway is never cut off.
 *
 * The sites with service are kept as a forest rooted at the gateways, so an outage costs only as
 * much as what hangs on the site. */
#pragma once

#include "core/span.h"
#include "model/network/graph.h"

typedef struct {
    guint site;
    Span span;
} SiteSpan;

/* Takes and gives arrays of SiteSpan. A site's outages may touch or overlap, and so may the parts
 * of them that are given back. */
GArray *cutoff_find(const Graph *graph, const bool *is_gateway, const GArray *outages);
