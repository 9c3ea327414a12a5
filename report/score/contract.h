/* Applies the contract's rules: fills the result's contract, and the `sla` of every score. */
#pragma once

#include "report/result/result.h"

/* The span of the result's last day must be set. */
MUST_CHECK bool contract_score(Db *db, Result *result, GError **error);
