/* Maximum likelihood for the lognormal law with right-censored data, by expectation-maximisation:
 * each censored logarithm stands in with its conditional mean and variance. */
#pragma once

#include "fit/stats/weibull.h"

/* All NaN where there is no fit, as for data that are all equal. */
LawFit lognormal_fit(LogSample sample);
