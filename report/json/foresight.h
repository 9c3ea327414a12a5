/* The parts of report.json on backtests, repeats and freak outages. */
#pragma once

#include "report/format/json_value.h"
#include "report/result/result.h"

/* An object of keys for the network's `forecast`. */
json_t *json_of_backtests(const Result *result);

json_t *json_of_repeats(const Result *result, const Figures *figures);
json_t *json_of_freak(const Result *result, Freak freak);
