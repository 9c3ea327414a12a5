/* Finds where a CSV record with quotes ends, and mends its stray quotes, so that libcsv's strict
 * mode takes it and no later row is swallowed. */
#pragma once

#include "core/error.h"

typedef struct {
    char delimiter;
    size_t width; /* the header's count of cells; 0 while it is not known */
} CsvShape;

/* `text` runs to a zero byte. Returns the length of its first record, without the line end, and
 * puts that record into `mended` as well-formed CSV. */
size_t quotes_mend_record(const char *text, CsvShape shape, GString *mended);
