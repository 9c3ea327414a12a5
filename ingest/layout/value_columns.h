/* Which columns hold numbers, and which of those in a traffic file measure something. */
#pragma once

#include "ingest/layout/columns.h"

/* A column that may hold numbers, with what the survey saw in it. */
typedef struct {
    size_t column;
    int64_t numbers;
    int64_t others;
    const Unit *unit;
} Candidate;

/* An array of Candidate, in the order of the columns. */
GArray *value_columns_list(const Columns *columns, const IngestSettings *settings,
                           bool is_finding_values, Notices *notices);

/* Makes values of the candidates that turned out to hold numbers. */
void value_columns_adopt(Columns *columns, const GArray *candidates, Notices *notices);

void value_columns_find_units(Columns *columns, const GArray *candidates, const Row *units);
