/* Finds the breakdowns to which a site or a piece of downtime belongs. */
#pragma once

#include "report/result/result.h"

typedef struct Scopes Scopes;

/* It lasts until the result's breakdowns are sorted. */
Scopes *scopes_new(Result *result);
void scopes_free(Scopes *scopes);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Scopes, scopes_free)

/* Arrays of Score, each good until the next call of its function. The first holds the network and
 * the site's groups. */
const GPtrArray *scopes_of_site(Scopes *scopes, const Score *site);
const GPtrArray *scopes_of_piece(Scopes *scopes, const Downtime *piece);
