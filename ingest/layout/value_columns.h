/* Which columns may hold numbers, for the survey to look at. */
#pragma once

#include "ingest/layout/columns.h"

/* A column that may hold numbers, with what the survey saw in it. */
typedef struct {
    ValueColumn seen;
    bool is_awaited; /* the survey goes on until it shows a cell */
} Candidate;

/* An array of Candidate, in the order of the columns. */
GArray *value_columns_list(const Columns *columns, RecordKind kind, const IngestSettings *settings);

/* Adds the candidates that were found to the values, and gives all values their units. It remains
 * to choose the metrics among them. */
void value_columns_adopt(Columns *columns, const GArray *candidates, const Row *units);
