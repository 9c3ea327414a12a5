#include "core/csv_writer.h"

#include "core/number.h"
#include "core/text.h"

#include <csv.h>
#include <math.h>
#include <string.h>

static void put_verbatim(CsvWriter *csv, const char *text) {
    if (csv->is_row_begun) {
        output_text(csv->output, ",");
    }
    csv->is_row_begun = true;
    output_text(csv->output, text);
}

void csv_put_text(CsvWriter *csv, const char *text) {
    g_autofree char *printable = output_is_terminal(csv->output) ? text_printable(text) : NULL;
    text = printable != NULL ? printable : text;
    g_autofree char *guarded = text_needs_guard(text) ? g_strconcat("'", text, NULL) : NULL;
    text = guarded != NULL ? guarded : text;
    /* Semicolons and tabs too: a spreadsheet that splits on them could find a formula inside. */
    if (strpbrk(text, ",;\t\"\r\n") == NULL) {
        put_verbatim(csv, text);
        return;
    }
    const size_t size = csv_write(NULL, 0, text, strlen(text));
    g_autoptr(GString) quoted = g_string_set_size(g_string_new(NULL), size);
    csv_write(quoted->str, size, text, strlen(text));
    put_verbatim(csv, quoted->str);
}

void csv_put_count(CsvWriter *csv, int64_t count) {
    char text[24];
    g_snprintf(text, sizeof text, "%" G_GINT64_FORMAT, count);
    put_verbatim(csv, text);
}

void csv_put_flag(CsvWriter *csv, bool flag) {
    put_verbatim(csv, flag ? "yes" : "no");
}

void csv_put_number(CsvWriter *csv, double value) {
    put_verbatim(csv, isfinite(value) ? number_exact(value).text : "");
}

void csv_put_time(CsvWriter *csv, const Zone *zone, Instant time, TimeStyle style) {
    const bool is_known = time != INSTANT_DAWN && time != INSTANT_FOREVER;
    put_verbatim(csv, is_known ? zone_format(zone, time, style).text : "");
}

void csv_put_headers(CsvWriter *csv, const char *headers) {
    put_verbatim(csv, headers);
}

void csv_end_row(CsvWriter *csv) {
    output_text(csv->output, "\n");
    csv->is_row_begun = false;
}
