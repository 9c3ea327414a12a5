/* Downtime by site and time: a storm is a column, and a bad site a row. */
#pragma once

#include "report/result/result.h"

/* Adds nothing for a single site, or with no downtime. */
void part_heat_map(GString *out, const Result *result);
