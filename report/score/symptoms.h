/* Tells a site's own failures from those that only echo an outage upstream. */
#pragma once

#include "report/result/result.h"

/* Marks the downtime that is a symptom, sets each site's own record, and takes the same part out of
 * the MTBF and MTTR of its stake. The result must have a backhaul. */
MUST_CHECK bool symptoms_separate(Db *db, const Result *result, GError **error);
