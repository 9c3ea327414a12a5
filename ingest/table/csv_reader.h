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

/* Whole lines with no quote, so that each is one row. */
typedef struct {
    char *text; /* the taker frees it */
    size_t length;
    size_t count;
    int64_t first; /* the number of the first */
    char delimiter;
} PlainLines;

/* Takes up to `most` bytes of them. READ_END means only that none come next. */
MUST_CHECK ReadResult csv_reader_take_plain(CsvReader *reader, size_t most, PlainLines *lines,
                                            GError **error);

/* Splits one such line. The row has no cells if it is empty. */
MUST_CHECK bool csv_reader_split_line(CsvReader *reader, const char *text, int64_t line, Row *row,
                                      GError **error);

const Decoder *csv_reader_decoder(const CsvReader *reader);
