/* The forecast put to the test: made anew from the window before each cut, and tried on what came.
 */
#pragma once

#include "fit/scopes/site_sets.h"
#include "fit/stats/trials.h"

/* The records' slices must be those of the plan. Without a `lead_metric` (-1), loss is not tried.
 */
Backtests backtests_run(const Population *population, TrialPlan plan, int lead_metric);
