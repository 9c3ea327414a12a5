/* The columns that make a maintenance window come again. */
#pragma once

#include "ingest/layout/columns.h"
#include "ingest/layout/guess/evidence.h"

/* Call it before the times are chosen, so that `until` is not taken for a window's end. */
void repeats_choose(const Evidence *evidence, Columns *columns);
