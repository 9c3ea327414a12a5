/* Joins the stored links and gateways to the scored sites. */
#pragma once

#include "report/result/result.h"

/* Takes over the topology. `gateways` is a set of text_key of their names. */
Backhaul *backhaul_new(const Result *result, Topology *topology, GHashTable *gateways);

/* Leaves the result's backhaul NULL if no link is stored. A site that was out of service for the
 * whole window is left out, with its links. The result's sites must be in their final order. */
MUST_CHECK bool backhaul_read(Db *db, Result *result, GError **error);
