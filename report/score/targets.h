/* Availability targets, and prices. */
#pragma once

#include "report/result/result.h"

/* Sets each score's target and money, and warns of settings that the data can't use. */
void targets_apply(Result *result);

/* False where there is no target, or the availability is unknown. */
bool score_misses_target(const Score *score);

/* The downtime that the target still allows, in hours; below 0 when it is missed. */
double score_budget_hours(const Score *score);

guint result_sites_missing_target(const Result *result);

/* What these amounts lost are worth, one for each metric; NaN if none has a price. */
double result_money(const Result *result, const double *lost);
double headline_money(const Result *result, const Headline *headline);
