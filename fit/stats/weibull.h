/* Maximum likelihood for the Weibull law with right-censored data. The shape k solves
 *     1/k + mean(ln x, ended) = sum(x^k ln x) / sum(x^k),  sums over all data.
 * Valid for shapes from 0.02 to 100; data that are all equal have no fit. */
#pragma once

#include "core/figures.h"

/* Logarithms of durations. The first `ended` are exact, and the rest are lower bounds. */
typedef struct {
    const double *logs;
    size_t ended;
    size_t count;
} LogSample;

/* All NaN where there is no fit. */
LawFit weibull_fit(LogSample sample);

/* The mean and standard deviation of the exact ones. */
void log_sample_moments(LogSample sample, double *mean, double *deviation);
