/* What the cells tell of traffic columns whose headers say nothing. */
#pragma once

#include "ingest/layout/columns.h"
#include "ingest/layout/table.h"

/* Reads the first rows. `is_suspect` has a place for each of the values, and marks those to look
 * at. It is left marking those that are plainly no traffic: signal levels, which are negative;
 * shares, which pile up at their top; flags; and ids, which never change within a cell. */
MUST_CHECK bool cells_tell(Table *table, const Columns *columns, DecimalMark mark, bool *is_suspect,
                           GError **error);
