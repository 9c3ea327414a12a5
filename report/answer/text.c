#include "core/text.h"
#include "core/number.h"
#include "report/answer/render.h"
#include "report/format/text_table.h"

enum { MOST_ROWS = 50, LONGEST_LABEL = 48, LONGEST_LIST = 96 };

static void add_datum(TextTable *cells, Form form, const Datum *datum) {
    g_autofree char *phrase = answer_phrase(form, datum);
    text_table_add(cells, phrase);
}

static void append_figures(const GArray *figures, GString *text) {
    g_autoptr(TextTable) cells = text_table_new(2);
    text_table_widen(cells, LONGEST_LABEL);
    for (guint i = 0; i < figures->len; i++) {
        const Figure *figure = &g_array_index(figures, Figure, i);
        if (figure->heading.label != NULL) {
            text_table_add(cells, figure->heading.label);
            add_datum(cells, figure->heading.form, &figure->datum);
        }
    }
    text_table_append_to(cells, text);
}

static void append_table(const AnswerTable *table, guint most_rows, GString *text) {
    g_autoptr(GArray) shown = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint column = 0; column < table->columns->len; column++) {
        g_array_append_vals(shown, &column, answer_column(table, column)->label != NULL ? 1 : 0);
    }
    g_autoptr(TextTable) cells = text_table_new(shown->len);
    text_table_widen(cells, shown->len == 1 ? LONGEST_LIST : LONGEST_LABEL);
    for (guint i = 0; shown->len > 1 && i < shown->len; i++) {
        text_table_add(cells, answer_column(table, g_array_index(shown, guint, i))->label);
    }
    const guint rows = MIN(answer_rows(table), most_rows);
    for (guint i = 0; i < rows * shown->len; i++) {
        const guint column = g_array_index(shown, guint, i % shown->len);
        add_datum(cells, answer_column(table, column)->form,
                  answer_cell(table, i / shown->len, column));
    }
    g_string_append_printf(text, "\n%s\n", table->title);
    text_table_append_to(cells, text);
    if (rows < answer_rows(table)) {
        g_string_append_printf(text, "  ... and %s more, which --json lists\n",
                               number_count(answer_rows(table) - rows).text);
    }
}

char *answer_text(const ModelAnswer *answer) {
    g_autofree char *title = text_printable(answer->title);
    GString *text = g_string_new(title);
    g_string_append(text, "\n\n");
    append_figures(answer->figures, text);
    if (answer->curves != NULL && answer_rows(answer->curves) > 0) {
        append_table(answer->curves, G_MAXUINT, text);
    }
    for (guint i = 0; i < answer->tables->len; i++) {
        const AnswerTable *table = g_ptr_array_index(answer->tables, i);
        if (answer_rows(table) > 0) {
            append_table(table, MOST_ROWS, text);
        }
    }
    return g_string_free(text, FALSE);
}
