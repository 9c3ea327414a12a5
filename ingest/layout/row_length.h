/* How long a row of traffic says that it lasts. */
#pragma once

#include "ingest/layout/columns.h"
#include "ingest/layout/table.h"

typedef enum {
    LENGTH_UNSTATED,
    LENGTH_IN_RANGE,   /* the time is one such as 10:00-11:00 */
    LENGTH_TO_END,     /* from the time to the one in `column` */
    LENGTH_FROM_BEGIN, /* from the time in `column` */
    LENGTH_IN_COLUMN,  /* a granularity, such as "15 min" */
} LengthSource;

typedef struct {
    LengthSource source;
    size_t column;
    double unit; /* the seconds in a bare number of that column; 0 if not known */
    DateOrder date_order;
    Seconds usual; /* of the first rows */
} RowLength;

static inline bool row_length_has_column(const RowLength *length) {
    return length->source > LENGTH_IN_RANGE;
}

static inline bool row_length_uses(const RowLength *length, size_t column) {
    return row_length_has_column(length) && length->column == column;
}

/* Looks at the first rows, if the headers or the ranges give cause. */
MUST_CHECK bool row_length_find(Table *table, const Columns *columns, DateOrder date_order,
                                bool has_ranges, RowLength *length, GError **error);

/* By the clock, from the row's time and its cell in `column`. 0 if they don't tell. */
Seconds row_length_read(const RowLength *length, const char *time, const char *cell);
