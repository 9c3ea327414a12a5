/* Gathers the cells of a sheet, or of JSON records, and writes them as comma-separated UTF-8 in
 * which each row stands on the line of its number. */
#pragma once

#include "core/notice.h"
#include "ingest/source/bytes.h"
#include "ingest/table/cell_format.h"

typedef struct {
    Bytes *text;
    int64_t rows;     /* that are not empty */
    Notices *notices; /* to be told if this sheet is the one that loads */
} SheetText;

void sheet_text_clear(SheetText *sheet);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SheetText, sheet_text_clear)

typedef enum {
    ORIGIN_TYPED,
    ORIGIN_FORMULA,
    /* A formula that the file asks to have worked out anew. Programs that can't work formulas out
     * save 0 or no text for them, which is believed only if its column has other results too. */
    ORIGIN_STALE_FORMULA,
} Origin;

typedef struct {
    guint32 row;      /* from 1 */
    guint32 column;   /* from 0, and below MOST_COLUMNS */
    const char *text; /* NULL for a number */
    double number;
    CellFormat format;
    Origin origin;
} GridCell;

typedef struct Grid Grid;

/* The text may grow to the limit for a packed file of `file_size` bytes. */
Grid *grid_new(size_t file_size, DecimalMark mark, bool counts_from_1904);
void grid_free(Grid *grid);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Grid, grid_free)

/* Rows must come in order; the cells of a row need not. */
MUST_CHECK bool grid_add(Grid *grid, GridCell cell, GError **error);

/* Cells that are merged over several rows. */
typedef struct {
    guint32 first_row;
    guint32 last_row;
    guint32 column; /* the first */
} GridMerge;

void grid_note_merge(Grid *grid, GridMerge merge);

/* `header`, if it is given, goes on line 0. `sheet` must be cleared even if this fails. */
MUST_CHECK bool grid_write(Grid *grid, const GPtrArray *header, SheetText *sheet, GError **error);

typedef struct {
    char text[32];
} CellName;

/* Such as B4; for row 0, just B. */
CellName grid_cell_name(guint32 row, guint32 column);
