/* For the readers that make a table's text. They run without a database, which would take a hundred
 * times as long as they do; fuzz_table.c goes on from the text. */
#pragma once

#include "ingest/table/csv_reader.h"
#include "ingest/table/workbook.h"
#include "tests/fuzz/fuzz.h"

/* Whatever the cells hold, each row is one line, and all are of one width. */
static inline void fuzz_check_text(const SheetText *sheet) {
    g_autoptr(CsvReader) reader = csv_reader_new(sheet->text, NULL, (CsvShape){',', 0}, NULL);
    ReadResult result = READ_ROW;
    int64_t rows = 0;
    size_t width = 0;
    for (Row row; (result = csv_reader_next(reader, &row, NULL)) == READ_ROW; rows++) {
        g_assert((width == 0 || row.count == width) &&
                 memchr(row.raw, '\n', row.raw_length) == NULL);
        width = row.count;
    }
    g_assert(result == READ_FAILED || rows == sheet->rows);
}

static inline void fuzz_workbook(const void *data, size_t size,
                                 Workbook *(*open)(Bytes *file, GError **error)) {
    g_autoptr(Bytes) bytes = bytes_from_memory(data, size);
    g_autoptr(GError) error = NULL;
    g_autoptr(Workbook) workbook = open(bytes, &error);
    bool ok = workbook != NULL;
    for (guint i = 0; ok && i < workbook->sheets->len; i++) {
        g_auto(SheetText) sheet = {0};
        ok = workbook_read_sheet(workbook, i, DECIMAL_UNKNOWN, &sheet, &error);
        if (ok) {
            fuzz_check_text(&sheet);
        }
    }
    g_assert(ok ? error == NULL : error_is(error, ERROR_INPUT));
}
