/* An answer's figures and tables as the phrases that people read, on a terminal or on a page. */
#pragma once

#include "report/answer/answer.h"

typedef struct {
    const char *title; /* NULL for the figures */
    GArray *are_names; /* of bool, for each column: it holds text, not numbers */
    GPtrArray *cells;  /* of text that is not yet escaped, row by row, after a row of headers */
    bool needs_headers;
    guint left_out; /* rows */
} Grid;

typedef struct {
    guint steps; /* the rows of the curves, or of a sweep */
    guint rows;  /* of any other table */
    guint tables;
} GridLimits;

/* The figures, the curves and the tables, unless empty, as an array that owns its grids. */
GPtrArray *grids_of(const ModelAnswer *answer, GridLimits most);
