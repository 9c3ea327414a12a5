/* A night on which nothing was measured has no numbers by which to find its value columns. */
#pragma once

#include "ingest/rows/rows.h"

/* Makes values of the free columns whose metric is declared or stored. */
MUST_CHECK bool empty_metrics_adopt(Load *load, GError **error);
