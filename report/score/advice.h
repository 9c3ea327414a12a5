/* Which causes at which sites are most worth a visit. docs/report.md gives the method. */
#pragma once

#include "report/result/result.h"

/* Estimates the saving of each Trouble, and copies the best to the result's story. */
void advice_rank(Result *result, GPtrArray *troubles);
