#include "core/csv_writer.h"
#include "report/answer/render.h"

static void put_heading(CsvWriter *csv, const Heading *heading) {
    if (heading->key != NULL) {
        g_autofree char *ends = g_strdup_printf("%s_low,%s_high", heading->key, heading->key);
        csv_put_headers(csv, heading->form == FORM_INTERVAL ? ends : heading->key);
    }
}

static void put_datum(CsvWriter *csv, const Heading *heading, const Datum *datum) {
    if (heading->key == NULL) {
        return;
    }
    if (heading->form == FORM_TEXT || heading->form == FORM_NAMES) {
        g_autofree char *text = answer_phrase(heading->form, datum);
        csv_put_text(csv, text);
    } else if (heading->form == FORM_FLAG) {
        csv_put_flag(csv, datum->number != 0);
    } else {
        csv_put_number(csv, datum->number);
    }
    if (heading->form == FORM_INTERVAL) {
        csv_put_number(csv, datum->high);
    }
}

static void put_table(CsvWriter *csv, const AnswerTable *table) {
    for (guint column = 0; column < table->columns->len; column++) {
        put_heading(csv, answer_column(table, column));
    }
    csv_end_row(csv);
    for (guint row = 0; row < answer_rows(table); row++) {
        for (guint column = 0; column < table->columns->len; column++) {
            put_datum(csv, answer_column(table, column), answer_cell(table, row, column));
        }
        csv_end_row(csv);
    }
}

static void put_figures(CsvWriter *csv, const GArray *figures) {
    for (guint i = 0; i < figures->len; i++) {
        put_heading(csv, &g_array_index(figures, Figure, i).heading);
    }
    csv_end_row(csv);
    for (guint i = 0; i < figures->len; i++) {
        const Figure *figure = &g_array_index(figures, Figure, i);
        put_datum(csv, &figure->heading, &figure->datum);
    }
    csv_end_row(csv);
}

void answer_csv(const ModelAnswer *answer, Output *output) {
    CsvWriter csv = {.output = output};
    if (answer->curves != NULL && answer_rows(answer->curves) > 0) {
        put_table(&csv, answer->curves);
    } else if (answer->tables->len > 0) {
        put_table(&csv, g_ptr_array_index(answer->tables, 0));
    } else {
        put_figures(&csv, answer->figures);
    }
}
