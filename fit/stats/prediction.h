/* 95% prediction intervals from a mean and a variance. */
#pragma once

#include "core/figures.h"

/* A count: negative binomial, or Poisson if the variance is no more than the mean. */
Prediction predict_count(double mean, double variance);
double chance_of_none(double mean, double variance);

/* An amount that is 0 with the given chance. Otherwise its law is known only by two moments, so
 * each bound is the more cautious of a gamma's and a lognormal's. */
Prediction predict_amount(double mean, double variance, double none, double ceiling);
