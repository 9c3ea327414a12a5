/* Holds both methods of the scanner against libcsv and the ordinary readers of cells. */
#pragma once

#include "ingest/rows/fields.h"
#include "ingest/table/csv_reader.h"
#include "ingest/traffic/scanner.h"

#include <math.h>
#include <string.h>

/* The columns are: time, site, a value, a cell or a remark, and another value. */
enum { TWIN_WIDTH = 5, TWIN_VALUES = 2 };

typedef struct {
    char delimiter;
    DecimalMark mark;
    DateOrder date_order;
    bool is_partial;
    bool has_cells;
} TwinForm;

static inline TwinForm twin_form(uint8_t bits) {
    return (TwinForm){",;\t|"[bits % 4], bits / 4 % 3, bits / 12 % 4, bits / 48 % 2, bits / 96 % 2};
}

static inline void twin_compare_row(Fields *fields, const Scan *scan, ScannedLine line,
                                    const double *amounts) {
    g_assert_cmpuint(fields->row.count, >=, TWIN_WIDTH);
    for (size_t i = TWIN_WIDTH; i < fields->row.count; i++) {
        g_assert_cmpstr(fields->row.cells[i], ==, "");
    }
    Readings time = {0};
    g_assert_true(field_time(fields, ROLE_TIME, &time, NULL));
    g_assert_true(time.earlier == line.time && time.later == line.time);
    const Columns *columns = &fields->plan->columns;
    g_autofree char *key =
        g_strjoin("\r", field_raw(fields, ROLE_SITE),
                  columns_have(columns, ROLE_CELL) ? field_raw(fields, ROLE_CELL) : NULL, NULL);
    g_assert_cmpstr(scan->keys + line.key, ==, key);
    g_assert_cmpuint(line.key_length, ==, strlen(key));
    for (size_t i = 0; i < TWIN_VALUES; i++) {
        double amount = 0;
        g_assert_true(field_amount(fields, *columns_value(columns, i), &amount, NULL));
        g_assert_true(isnan(amount)
                          ? isnan(amounts[i])
                          : amount == amounts[i] && !signbit(amount) == !signbit(amounts[i]));
    }
}

static inline size_t twin_compare_scan(const FilePlan *plan, char delimiter, Bytes *bytes,
                                       const Scan *scan) {
    g_autoptr(CsvReader) reader =
        csv_reader_new(bytes, NULL, (CsvShape){delimiter, TWIN_WIDTH}, NULL);
    Fields fields = fields_new(plan);
    size_t usual = 0;
    size_t compared = 0;
    for (int64_t line = 1; line <= (int64_t)scan->count; line++) {
        const ScannedLine scanned = scan->lines[line - 1];
        const bool is_usual = scanned.time != INSTANT_DAWN;
        /* Or else it lies within a quoted cell. */
        if (line == csv_reader_line(reader)) {
            g_assert_true(csv_reader_next_or_empty(reader, &fields.row, NULL) == READ_ROW);
            if (is_usual) {
                g_assert_cmpint(csv_reader_line(reader), ==, line + 1);
                twin_compare_row(&fields, scan, scanned, &scan->amounts[usual * TWIN_VALUES]);
                compared++;
            }
        }
        usual += is_usual;
    }
    g_assert_true(csv_reader_next_or_empty(reader, &fields.row, NULL) == READ_END);
    fields_clear(&fields);
    return compared;
}

/* Aborts at any difference. Returns how many lines the scanner took for usual. */
static inline size_t twin_compare(TwinForm form, const char *data, size_t size) {
    static IngestSettings *settings;
    if (settings == NULL) {
        settings = ingest_settings_new("", zone_new("Europe/Berlin", NULL), 56 * YEAR);
    }
    char *headers[TWIN_WIDTH] = {"time", "site", "a", "cell", "b"};
    const Row header = {.count = TWIN_WIDTH, .cells = headers};
    g_autoptr(GArray) values = g_array_new(FALSE, FALSE, sizeof(ValueColumn));
    g_array_append_vals(values, (ValueColumn[]){{.index = 2}, {.index = 4}}, TWIN_VALUES);
    const FilePlan plan = {
        KIND_TRAFFIC,
        settings,
        {&header, KIND_TRAFFIC,
         .roles = {[ROLE_TIME] = {1, {0}, .date_parts = 1},
                   [ROLE_SITE] = {.count = 1, .parts = {1}},
                   [ROLE_CELL] = {.count = form.has_cells, .parts = {3}}},
         .values = values},
        .conventions = {form.date_order, form.mark, .is_partial = form.is_partial}};
    g_autoptr(Bytes) bytes = bytes_from_memory(data, size);
    size_t counts[SCAN_PORTABLY + 1] = {0};
    for (ScanMethod method = SCAN_FASTEST; method <= SCAN_PORTABLY; method++) {
        g_autoptr(Decoder) decoder = decoder_new(bytes, NULL, NULL);
        g_autoptr(GString) text = g_string_new(NULL);
        if (!decoder_read(decoder, SIZE_MAX, text, NULL) || text->len > CSV_LONGEST_ROW) {
            return 0;
        }
        g_auto(Scan) scan = {0};
        scanner_scan(&plan, form.delimiter, method, text, &scan);
        counts[method] = twin_compare_scan(&plan, form.delimiter, bytes, &scan);
    }
    g_assert_cmpuint(counts[SCAN_FASTEST], ==, counts[SCAN_PORTABLY]);
    return counts[SCAN_FASTEST];
}
