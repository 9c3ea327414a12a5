/* Which site upstream explains an outage that is only a symptom. */
#pragma once

#include "report/result/result.h"

typedef struct Culprits Culprits;

/* The result's symptoms must have been marked, if it has a backhaul. */
Culprits *culprits_new(const Result *result);
void culprits_free(Culprits *culprits);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Culprits, culprits_free)

/* Of guint: the vertices from the gateways outward, with those of one parent together. */
const GArray *culprits_order(const Culprits *culprits);
/* The next vertex on the shortest way to a gateway; itself if there is none. */
guint culprits_parent(const Culprits *culprits, guint vertex);

/* NULL if the outage is the site's own. */
const Score *culprits_find(const Culprits *culprits, const Score *site, const SiteOutage *outage);
