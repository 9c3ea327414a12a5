/* Incidents and the window's last day as JSON. */
#pragma once

#include "report/format/json_value.h"
#include "report/result/result.h"

json_t *json_of_incidents(const Result *result, const IncidentList *list);
json_t *json_of_last_day(const Result *result);
