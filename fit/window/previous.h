/* Whether the exports cover the previous period as they do the window, so that the two compare.
 * Only the fitted sites can show that they don't. */
#pragma once

#include "fit/window/coverage.h"

/* `carried_starts` are the starts, in order, of the tickets that ran on into the window. */
bool previous_is_covered(Coverage coverage, const GArray *carried_starts, Span previous,
                         const Zone *zone);

/* Far more sites failed only in the window than the change in the network's rate explains, as when
 * a region's tickets begin with it. `records` is an array of SiteRecord. */
bool previous_lacks_sites(const GArray *records);
