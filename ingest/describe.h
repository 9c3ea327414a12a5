/* How a file was read, for `outscore inspect`. */
#pragma once

#include "ingest/layout/input.h"
#include "ingest/layout/plan.h"
#include "ingest/rows/inspection.h"

/* Tells as much as was found out, also of a plan that failed. */
void describe_file(const Input *input, const Table *table, const FilePlan *plan, bool is_loaded,
                   Inspection *inspection);
