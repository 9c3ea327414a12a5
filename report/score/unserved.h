/* When each site had no way to a gateway, whether or not it had a ticket then. */
#pragma once

#include "report/result/backhaul.h"

/* For each vertex, a normalised SpanSet of the time in which it was wholly down or cut off by sites
 * that were. That of a root is empty. */
GPtrArray *unserved_find(const Backhaul *backhaul, Span window);
