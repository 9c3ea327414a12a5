/* Service through the backhaul, in report.json. Both are null where it is not scored. */
#pragma once

#include "report/format/json_value.h"
#include "report/result/result.h"

json_t *json_of_topology(const Result *result);
json_t *json_of_site_service(const Result *result, const Score *site);
