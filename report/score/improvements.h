/* What would save most: halving a site's repair time, duplicating its equipment, removing a cause.
 */
#pragma once

#include "report/result/result.h"

/* Fills the result's improvements, the largest saving first. */
void improvements_rank(Result *result);

extern const char *const ACTION_NAMES[ACTION_COUNT];
const char *improvement_assumptions(const Result *result);

/* "Halve the repair time at N-09". */
char *improvement_describe(const Improvement *improvement);
