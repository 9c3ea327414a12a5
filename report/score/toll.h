/* Fills the result's story: the parts of the loss, and the advice that follows from them. On the
 * way it finds each outage's origin, and what it cut off. */
#pragma once

#include "report/result/result.h"

/* The symptoms must have been marked, and the witness read. */
MUST_CHECK bool toll_score(Db *db, Result *result, GError **error);
