/* Which site upstream explains an outage that is only a symptom. */
#pragma once

#include "report/result/result.h"

typedef struct Upstream Upstream;

/* The result's symptoms must have been marked, if it has a backhaul. */
Upstream *upstream_new(const Result *result);
void upstream_free(Upstream *upstream);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Upstream, upstream_free)

/* NULL if the outage is the site's own. */
const Score *upstream_explaining(const Upstream *upstream, const Score *site,
                                 const SiteOutage *outage);
