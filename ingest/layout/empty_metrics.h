/* A night on which nothing was measured has no numbers by which to find its value columns. */
#pragma once

#include "db/database.h"
#include "ingest/layout/columns.h"

/* Makes values of the free columns whose metric is declared or stored. */
MUST_CHECK bool empty_metrics_adopt(Db *db, const IngestSettings *settings, const Row *first,
                                    Columns *columns, GError **error);
