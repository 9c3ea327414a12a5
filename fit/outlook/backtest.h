/* The forecast put to the test: fitted on the window before a cut, and tried on the rest. */
#pragma once

#include "fit/scopes/site_sets.h"

/* Without a `lead_metric` (-1), loss is not tried. */
Backtest backtest_run(const Population *population, Instant cut, int lead_metric);
