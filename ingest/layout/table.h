/* A file as a header and rows of data.  */
#pragma once

#include "core/unit.h"
#include "ingest/settings/settings.h"
#include "ingest/table/csv_reader.h"
#include "ingest/table/row.h"

typedef struct Table Table;

MUST_CHECK Table *table_open(Bytes *bytes, RecordKind kind, const IngestSettings *settings,
                             GError **error);
/* For the text of grid.h, whose delimiter and encoding are known. */
MUST_CHECK Table *table_open_sheet(Bytes *bytes, RecordKind kind, const IngestSettings *settings,
                                   GError **error);
void table_free(Table *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Table, table_free)

/* Of a file that has none, the columns are called #1, #2 and so on. */
const Row *table_header(const Table *table);
bool table_has_header(const Table *table);
/* The row of units below the header; it has no cells if there is none. */
const Row *table_units(const Table *table);
/* The first row of data; it too may have no cells. */
const Row *table_first(const Table *table);
/* The unit that a line above the header gives for all columns; may be NULL. */
const Unit *table_title_unit(const Table *table);
char table_delimiter(const Table *table);
const Decoder *table_decoder(const Table *table);

/* Goes to the first row of data; needed before the first pass too. */
MUST_CHECK bool table_rewind(Table *table, GError **error);

/* Passes over blank rows, repeats of the header, and the fences of text pasted from a chat. */
MUST_CHECK ReadResult table_next(Table *table, Row *row, GError **error);

/* For a caller who reads most lines by other means. The reader lasts until the next rewind. */
CsvReader *table_reader(Table *table);
int64_t table_first_line(const Table *table);
/* Skips ahead to the row that begins on that line. READ_END if it holds no data. */
MUST_CHECK ReadResult table_read_line(Table *table, int64_t line, Row *row, GError **error);
