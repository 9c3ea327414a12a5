/* When a site had no way to a gateway, because of other sites' tickets or planned work. */
#pragma once

#include "fit/input/inventory.h"

typedef struct Upstream Upstream;

/* With no site down yet. NULL on failure. */
MUST_CHECK Upstream *upstream_read(Db *db, const Inventory *inventory, GError **error);
void upstream_free(Upstream *upstream);

/* `tickets` is an array of SettledTicket, of which those that take the whole site count. */
void upstream_add_site(Upstream *upstream, SiteId site, const GArray *tickets,
                       const SpanSet *maintenance);

/* Adds to `cut_off` those parts of `span`. A site that never has a way is never cut off. */
void upstream_find(Upstream *upstream, SiteId site, Span span, SpanSet *cut_off);
