/* A workbook keeps dates, times and shares as numbers. Only a cell's format tells which it is. */
#pragma once

#include "core/number.h"

enum { SERIAL_OF_1904 = 1462, SERIAL_OF_1970 = 25569 };

typedef enum { SHOWN_AS_NUMBER, SHOWN_AS_DATE, SHOWN_AS_CLOCK, SHOWN_AS_PERCENT } ShownAs;

typedef struct {
    ShownAs shown_as;
    int width; /* the format 000 shows 7 as 007 */
} CellFormat;

/* `code` is NULL for a format that is built in. */
CellFormat cell_format_of(gint64 id, const char *code);

typedef struct {
    bool counts_from_1904;
    DecimalMark mark;
    bool guards_decimals; /* 1.234 could be taken for thousands, so it is written 1.2340 */
} NumberStyle;

NumberText cell_format_number(double value, CellFormat format, NumberStyle style);
