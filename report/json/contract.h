/* The contract's view as JSON. */
#pragma once

#include "report/format/json_value.h"
#include "report/result/result.h"

json_t *json_of_sla(const Result *result, const Score *score);
json_t *json_of_months(const Result *result, const Score *score);
json_t *json_of_indices(const Result *result);

/* Whether a target with that budget left is met; null if that is unknown. */
json_t *json_of_met(double budget_hours);
