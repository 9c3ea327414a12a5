/* Which site upstream explains an outage that is only a symptom. */
#pragma once

#include "report/result/result.h"

typedef struct Culprits Culprits;

/* The result's symptoms must have been marked, if it has a backhaul. */
Culprits *culprits_new(const Result *result);
void culprits_free(Culprits *culprits);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Culprits, culprits_free)

/* NULL if the outage is the site's own. */
const Score *culprits_find(const Culprits *culprits, const Score *site, const SiteOutage *outage);
