/* Loss for every scope, from each site's downtime and profiles. */
#pragma once

#include "report/result/result.h"

/* Needs the result's scores in place, and the sites' groups read. Also fills the calendar and the
 * lists of outages. */
MUST_CHECK bool scoring_run(Db *db, Result *result, GError **error);
