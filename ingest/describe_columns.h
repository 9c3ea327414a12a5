/* The columns of a plan, for `outscore inspect`. */
#pragma once

#include "ingest/layout/plan.h"
#include "ingest/rows/inspection.h"

/* Adds the facts, and returns the mappings that give these very columns. */
GArray *describe_columns(const FilePlan *plan, Inspection *inspection);
