/* What would save most: halving a site's repair time, duplicating its equipment, removing a cause.
 */
#pragma once

#include "report/result/result.h"

/* Fills the result's improvements, the largest saving first. */
void improvements_rank(Result *result);
