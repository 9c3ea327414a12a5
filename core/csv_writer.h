/* CSV out, a cell at a time. Text is quoted and guarded, so that it stays text in a spreadsheet.
 * A terminal gets control characters spelt out. */
#pragma once

#include "core/output.h"
#include "core/zone.h"

typedef struct {
    Output *output;
    bool is_row_begun;
} CsvWriter;

void csv_put_text(CsvWriter *csv, const char *text);
void csv_put_count(CsvWriter *csv, int64_t count);
void csv_put_flag(CsvWriter *csv, bool flag);
/* NaN, INSTANT_DAWN and INSTANT_FOREVER give an empty cell. */
void csv_put_number(CsvWriter *csv, double value);
void csv_put_time(CsvWriter *csv, const Zone *zone, Instant time, TimeStyle style);
/* Several of the program's own headers at once, such as "site,start,end". */
void csv_put_headers(CsvWriter *csv, const char *headers);
void csv_end_row(CsvWriter *csv);
