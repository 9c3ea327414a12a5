/* Reading what the traffic said of the tickets. */
#pragma once

#include "report/result/result.h"

/* The sites must be in their order. Leaves the result without a witness if the fit had no traffic.
 */
MUST_CHECK bool witness_read(Db *db, Result *result, GError **error);
