/* A worksheet, written a cell at a time. The book keeps its first failure. */
#pragma once

#include "core/zone.h"
#include "report/sheets/score_cells.h"

#include <xlsxwriter.h>

#define NAME_WIDTH 26.0
#define FIGURE_WIDTH 15.0
#define TIME_WIDTH 18.0

typedef enum {
    STYLE_HEADER,
    STYLE_COUNT,
    STYLE_LARGE,
    STYLE_SMALL,
    STYLE_TINY,
    STYLE_SHARE,
    STYLE_NEAR_WHOLE,
    STYLE_TIME,
    STYLE_END,
} Style;

typedef struct {
    lxw_workbook *workbook;
    lxw_format *formats[STYLE_END];
    lxw_error failure;
    const char *path;
    int64_t cells;
} Book;

typedef struct {
    Book *book;
    lxw_worksheet *worksheet;
    lxw_row_t row;
    lxw_col_t column;
    lxw_col_t width;
} Sheet;

/* `created` is fixed, so that the same result gives the same bytes. */
Book book_open(const char *path, const char *title, Instant created);
MUST_CHECK bool book_close(Book *book, GError **error);

Sheet sheet_add(Book *book, const char *name);
void sheet_put_header(Sheet *sheet, const char *text, double width);
/* A header in words, from a key such as mttr_hours. `unit` may be NULL. */
void sheet_put_key(Sheet *sheet, const char *key, const char *unit, double width);
/* One for the amount lost of each metric. */
void sheet_put_lost_headers(Sheet *sheet, const Metrics *metrics);
/* Always as text, never as a formula. */
void sheet_put_text(Sheet *sheet, const char *text);
/* NaN leaves the cell empty. */
void sheet_put_number(Sheet *sheet, CellType type, double value);
/* As the local clock shows it; INSTANT_FOREVER leaves the cell empty. */
void sheet_put_time(Sheet *sheet, const Zone *zone, Instant time);
void sheet_end_row(Sheet *sheet);

/* Freezes the header and the first column, and adds filters to all rows so far. */
void sheet_make_table(Sheet *sheet);
