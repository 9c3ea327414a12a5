/* When each site was down for a reason that the network model has elsewhere. */
#pragma once

#include "report/result/backhaul.h"

/* For each vertex, a normalised SpanSet of the time in which it was down with no path anyway, or
 * had a ticket that blames a link whose failures are modelled. `link_causes` has a cause on each
 * line; empty means the usual words. */
GPtrArray *cut_off_find(const Backhaul *backhaul, const char *link_causes);
