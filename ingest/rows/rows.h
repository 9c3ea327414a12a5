/* The rows of a file that are to load. Counts the others, and stores the bad ones as rejects. */
#pragma once

#include "ingest/rows/fields.h"
#include "ingest/rows/zone_hints.h"

typedef struct {
    int64_t read; /* loaded or rejected */
    int64_t rejected;
    int64_t filtered;
    int64_t first_footer; /* its line; 0 if there is none */
    char *first_fault;
} RowCounts;

typedef struct {
    Fields fields; /* of the current row */
    RowFate fate;  /* of the current row; only rows_next_or_filtered gives those left out */
    RowCounts counts;
    ZoneHints zone_hints;
    bool spans_filtered; /* the caller sets this to learn `filtered_span` */
    Span filtered_span;

    Table *table;
    const char *path;
    Db *db;
    ImportId import;
} Rows;

/* The table must stand at its first row. `path` is for the display of progress. */
Rows rows_new(const FilePlan *plan, Table *table, const char *path, Db *db, ImportId import);
void rows_clear(Rows *rows);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Rows, rows_clear)

/* Moves to the next row that has the header's shape, and rejects those that have not. */
MUST_CHECK ReadResult rows_next(Rows *rows, GError **error);
MUST_CHECK ReadResult rows_next_or_filtered(Rows *rows, GError **error);

/* The same for the row that begins on a later line; READ_END if there is nothing to load in it. */
MUST_CHECK ReadResult rows_read_line(Rows *rows, int64_t line, GError **error);

void rows_tell_progress(const Rows *rows);

/* Takes over the error of the current row. A row's fault is stored as a reject, unless a filter
 * left the row out, and loading goes on. Any other error is passed on, with the line. */
MUST_CHECK bool rows_reject(Rows *rows, GError *fault, GError **error);

/* Counts the current row as a total or footer, which is neither loaded nor rejected. */
void rows_pass_footer(Rows *rows);

/* Refuses the file if too many rows were rejected. */
MUST_CHECK bool rows_check_rejects(const Rows *rows, GError **error);
