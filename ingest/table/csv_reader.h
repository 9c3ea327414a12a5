/* Text to rows, by libcsv, one record at a time so that each has its line number. */
#pragma once

#include "ingest/source/decoder.h"
#include "ingest/table/quotes.h"
#include "ingest/table/row.h"

/* libcsv lets a field grow without limit. No export has a row near this size. */
enum { CSV_LONGEST_ROW = 1024 * 1024 };

typedef struct CsvReader CsvReader;

MUST_CHECK CsvReader *csv_reader_new(Bytes *bytes, const char *encoding, CsvShape shape,
                                     GError **error);
void csv_reader_free(CsvReader *reader);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CsvReader, csv_reader_free)

/* Empty lines are passed over. */
MUST_CHECK ReadResult csv_reader_next(CsvReader *reader, Row *row, GError **error);

/* An empty line is a row with no cells. */
MUST_CHECK ReadResult csv_reader_next_or_empty(CsvReader *reader, Row *row, GError **error);

/* The rest serves a caller who reads most lines by other means, from parts of the decoder. */

/* The number of the line that comes next. */
int64_t csv_reader_line(const CsvReader *reader);

/* Only ever moves forward. */
MUST_CHECK bool csv_reader_skip_to(CsvReader *reader, int64_t line, GError **error);

/* Spares a later skip from reading the part again. `next_line` is the first after it. */
void csv_reader_pass_part(CsvReader *reader, const Decoder *part, int64_t next_line);

const Decoder *csv_reader_decoder(const CsvReader *reader);
