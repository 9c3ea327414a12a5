/* Joins the stored links and gateways to the scored sites. */
#pragma once

#include "report/result/result.h"

/* Leaves the result's backhaul NULL if no link is stored. A site that was out of service for the
 * whole window is left out, with its links. The result's sites must be in their final order. */
MUST_CHECK bool backhaul_read(Db *db, Result *result, GError **error);
