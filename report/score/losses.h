/* Loss for every scope, from each site's downtime and profiles. */
#pragma once

#include "report/result/result.h"

/* Follows stored_fit_read. Also fills the calendar and the
 * lists of outages. */
MUST_CHECK bool losses_score(Db *db, Result *result, GError **error);
