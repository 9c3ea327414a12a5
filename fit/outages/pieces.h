/* An outage's tickets to its pieces of downtime.
 *
 * At each moment the site's depth is that of its deepest ticket or, if it is greater, the sum over
 * its cells of the deepest on each, up to 1. The downtime falls to those tickets, and among equals
 * to the earliest. */
#pragma once

#include "fit/outages/exposure.h"

/* Appends to `pieces`, in order of start. `tickets` are in that order too. `scratch` is any set. */
void pieces_cut(const SettledTicket *tickets, guint count, const Exposure *exposure,
                SpanSet *scratch, GArray *pieces);
