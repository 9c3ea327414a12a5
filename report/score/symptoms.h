/* Tells a site's own failures from those that only echo an outage upstream. */
#pragma once

#include "report/result/result.h"

/* Marks the downtime that is a symptom, sets each site's own record, and gives its stake the
 * outlook of that record. The backhaul may be NULL. */
MUST_CHECK bool symptoms_separate(Db *db, Result *result, const Backhaul *backhaul, GError **error);
