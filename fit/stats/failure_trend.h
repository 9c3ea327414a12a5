/* Is the failure rate changing? For n failures at times t of a watch of length T:
 *     Laplace's statistic  (mean(t) - T/2) / (T / sqrt(12 n)),  above 0 when it gets worse;
 *     the power-law (Crow-AMSAA) shape, without bias,  (n - 1) / sum ln(T/t),  above 1 then. */
#pragma once

#include "fit/stats/uptime_clock.h"

/* Where failures come in bursts, the statistic's variance is `burstiness` times as large. */
FailureTrend failure_trend_test(Arrivals arrivals, double burstiness);
