/* The figures of a score as the columns of a table, for CSV and for the workbook. */
#pragma once

#include "report/result/result.h"

typedef enum { CELL_TEXT, CELL_COUNT, CELL_NUMBER, CELL_SHARE } CellType;

typedef struct {
    char *key;
    char *unit; /* may be NULL */
    CellType type;
    const char *text;
    double number;
} Cell;

/* Arrays of Cell. The keys are the same for every score of one result and kind. */
GArray *score_cells(const Result *result, const Score *score);
GArray *parameter_cells(const Result *result, const Score *score);
