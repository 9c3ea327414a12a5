#include "core/csv_writer.h"
#include "report/answer/render.h"

static void put_heading(CsvWriter *csv, const Heading *heading) {
    if (heading->key != NULL) {
        g_autofree char *ends = g_strdup_printf("%s_low,%s_high", heading->key, heading->key);
        csv_put_headers(csv, heading->purpose == IS_INTERVAL ? ends : heading->key);
    }
}

static void put_cell(CsvWriter *csv, const AnswerColumn *column, guint row) {
    const Heading *heading = &column->heading;
    const Datum *datum = answer_cell(column, row);
    if (heading->key == NULL) {
        return;
    }
    if (heading->form == FORM_TEXT || heading->form == FORM_NAMES) {
        g_autofree char *text = answer_phrase(column, row);
        csv_put_text(csv, text);
    } else if (heading->form == FORM_FLAG) {
        csv_put_flag(csv, datum->number != 0);
    } else {
        csv_put_number(csv, datum->number);
    }
    if (heading->purpose == IS_INTERVAL) {
        csv_put_number(csv, datum->high);
    }
}

void answer_csv(const ModelAnswer *answer, Output *output) {
    const AnswerTable *table = answer_rows(answer->curves) > 0 ? answer->curves
                               : answer->tables->len > 0 ? g_ptr_array_index(answer->tables, 0)
                                                         : answer->figures;
    CsvWriter csv = {.output = output};
    for (guint i = 0; i < table->columns->len; i++) {
        put_heading(&csv, &answer_column(table, i)->heading);
    }
    csv_end_row(&csv);
    for (guint row = 0; row < table->rows; row++) {
        for (guint i = 0; i < table->columns->len; i++) {
            put_cell(&csv, answer_column(table, i), row);
        }
        csv_end_row(&csv);
    }
}
