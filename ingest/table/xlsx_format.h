/* A workbook keeps dates, times and shares as numbers. Only a cell's format tells which it is. */
#pragma once

#include "core/number.h"

typedef enum { SHOWN_AS_NUMBER, SHOWN_AS_TIME, SHOWN_AS_PERCENT } ShownAs;

typedef struct {
    ShownAs shown_as;
    int width; /* the format 000 shows 7 as 007 */
} CellFormat;

/* `code` is NULL for a format that is built in. */
CellFormat xlsx_format(gint64 id, const char *code);

/* The number as text that can be read in one way only. */
NumberText xlsx_format_number(double value, CellFormat format, bool counts_from_1904,
                              DecimalMark mark);
