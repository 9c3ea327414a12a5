/* What a site would have carried: its usual week, times its level over the five days on each side.
 * Both come from slots that are neither disturbed, silent nor outside. */
#pragma once

#include "fit/witness/trace.h"

/* Sets the trace's usual week and levels. False if there are too few such slots, or an outage would
 * show in none. */
bool expectation_fit(Trace *trace);
