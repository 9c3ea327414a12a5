/* The parts of report.json that tell when and where the loss came, and what to do. */
#pragma once

#include "report/format/json_value.h"
#include "report/result/result.h"

json_t *json_of_time(const Result *result, Instant time);

/* An object of keys for the top level. */
json_t *json_of_insights(const Result *result);
/* `values` has one for each metric. */
json_t *json_by_metric(const Result *result, const double *values);

json_t *json_of_toll(const Result *result, Toll toll);
