/* The mean time to failure under stress: the integral of the survival over all time.
 *
 * Once the rates have settled and the first jobs are forgotten, each stream's hazard grows by a
 * fixed amount every period. So one period's hazards serve for all, and far periods are summed as
 * an integral over their number (Euler-Maclaurin). Good to about 1e-6. */
#pragma once

#include "model/stress/stress.h"

/* Infinite if the system may never fail. NaN if the rates repeat with different periods, or if the
 * integral does not converge within a few seconds' worth of steps. */
double lifetime_mean(const StressModel *model);
