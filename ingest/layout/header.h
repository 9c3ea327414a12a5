/* Finds the delimiter, and the header below any titles. */
#pragma once

#include "ingest/settings/settings.h"
#include "ingest/source/bytes.h"
#include "ingest/table/row.h"

typedef struct {
    char delimiter;
    int64_t line;    /* the data begin below it */
    GStrv cells;     /* the caller frees them, even after a failure */
    bool is_made_up; /* the first row is data, so the columns are numbered */
} Header;

MUST_CHECK bool header_find(Bytes *bytes, const char *encoding, const char *delimiters,
                            RecordKind kind, const IngestSettings *settings, Header *header,
                            GError **error);

/* How many cells of the row would be recognised as headers. */
size_t columns_count_known(const Row *row, RecordKind kind, const IngestSettings *settings);

/* The place of the row's first date, or its count of cells if it has none. */
size_t row_find_date(const Row *row);
GStrv row_copy_cells(const Row *row);
