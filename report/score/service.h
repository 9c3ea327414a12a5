/* Service through the backhaul: each site's own record, put into the network model. */
#pragma once

#include "report/result/result.h"

/* Reads the backhaul, and separates the symptoms. */
MUST_CHECK bool service_prepare(Db *db, Result *result, GError **error);

/* Then sets the result's service, each site's, and the stakes; or warns of why it can't. */
void service_score(Result *result);
