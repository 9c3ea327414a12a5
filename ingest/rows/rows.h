/* The loading of one file: what the loaders of all kinds of record share. */
#pragma once

#include "db/imports.h"
#include "ingest/layout/filter.h"
#include "ingest/layout/input.h"
#include "ingest/layout/survey.h"
#include "ingest/rows/inspection.h"
#include "ingest/rows/zone_hints.h"

typedef struct {
    Db *db;
    const IngestSettings *settings;
    const char *path;
    Import import;
    Input input;
    Table *table;
    Columns columns;
    Conventions conventions;
    Notices *notices;
    Row row;
    size_t least_width; /* a shorter row lacks a cell that can't be done without */
    GString *joined[ROLE_COUNT];
    GHashTable *site_ids; /* by name, as spelt */
    char *only_site;      /* of a file that has no site column */
    const char *faulty_column;
    char *first_fault;
    size_t name_bytes; /* of the sites and cells that are held in memory */
    int64_t footers;
    DateOrder earlier_order; /* of the source's last file */
    RowFilter *filter;       /* NULL if there is none */
    int64_t filtered;
    bool wants_filtered_rows; /* a loader sets this, and then looks at `is_filtered` */
    bool is_filtered;
    bool wants_filtered_span;
    Span filtered_span;   /* of the rows that were filtered out */
    bool has_local_times; /* some were read in the zone of the settings */
    ZoneHints zone_hints;
    Inspection *inspection; /* NULL unless the file is being inspected */
} Load;

/* Finds the header, the columns and the conventions. `load` needs its first four fields and
 * `notices` set, and must be cleared even if this fails. */
MUST_CHECK bool load_open(Load *load, Bytes *bytes, GError **error);
void load_clear(Load *load);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Load, load_clear)

/* Settles, from the whole file, the conventions that its first rows left unknown. */
MUST_CHECK bool load_finish_survey(Load *load, GError **error);

/* Moves to the next row that has the header's shape, and rejects those that have not. */
MUST_CHECK ReadResult load_next(Load *load, GError **error);

/* The same for one line out of table_take_plain; READ_END if there is nothing to load in it. */
MUST_CHECK ReadResult load_line(Load *load, const char *text, int64_t line, GError **error);

void load_tell_progress(const Load *load);

/* Takes over the error of the current row. A row's fault is stored as a reject, and loading goes
 * on. Any other error is passed on, with the line. */
MUST_CHECK bool load_reject(Load *load, GError *fault, GError **error);

/* Counts the current row as a total or footer, which is neither loaded nor rejected. */
void load_pass_footer(Load *load);

/* Sets the fault of the current row, and returns false. */
#define load_fault(load, column, fault, ...)                                                       \
    ((load)->faulty_column = (column), error_set((fault), ERROR_ROW, __VA_ARGS__))

/* Refuses the file if too many rows were rejected. */
MUST_CHECK bool load_check_rejects(const Load *load, GError **error);
