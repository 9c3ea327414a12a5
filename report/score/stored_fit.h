/* The last fit, read into the result. */
#pragma once

#include "report/result/result.h"

/* Leaves a score with no loss yet for each scope, and each site with its groups. */
MUST_CHECK bool stored_fit_read(Db *db, Result *result, GError **error);
