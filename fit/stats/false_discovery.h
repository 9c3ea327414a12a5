/* Among many tests some are rejected by luck alone. The Benjamini-Hochberg rule keeps their
 * expected share of all rejections under 5%. */
#pragma once

#include "core/figures.h"

/* Sets the verdicts of an array of pointers to Test, and leaves their p-values as they are. */
void false_discovery_control(GPtrArray *tests);
