#include "report/answer/answer.h"

#include <math.h>

static const Datum UNKNOWN = {NAN, NAN, "", NULL};

static void column_free(gpointer column) {
    g_array_unref(((AnswerColumn *)column)->cells);
    g_free(column);
}

static AnswerColumn *add_column(AnswerTable *table, Heading heading) {
    AnswerColumn *column = g_new(AnswerColumn, 1);
    *column = (AnswerColumn){heading, g_array_new(FALSE, FALSE, sizeof(Datum))};
    while (column->cells->len < table->rows) {
        g_array_append_vals(column->cells, &UNKNOWN, 1);
    }
    g_ptr_array_add(table->columns, column);
    return column;
}

static AnswerTable *table_new(const char *key, const char *title, const Heading *columns,
                              guint count) {
    AnswerTable *table = g_new(AnswerTable, 1);
    *table = (AnswerTable){key, title, g_ptr_array_new_with_free_func(column_free),
                           .owned = g_ptr_array_new_with_free_func(g_free)};
    for (guint i = 0; i < count; i++) {
        add_column(table, columns[i]);
    }
    return table;
}

static void table_free(gpointer data) {
    AnswerTable *table = data;
    if (table != NULL) {
        g_ptr_array_unref(table->columns);
        g_ptr_array_unref(table->owned);
        g_free(table);
    }
}

ModelAnswer *answer_new(const char *model) {
    ModelAnswer *answer = g_new(ModelAnswer, 1);
    *answer = (ModelAnswer){.model = model,
                            .title = g_strdup(model),
                            .figures = table_new(NULL, NULL, NULL, 0),
                            .tables = g_ptr_array_new_with_free_func(table_free),
                            .notices = notices_new()};
    answer_add_row(answer->figures);
    return answer;
}

void answer_free(ModelAnswer *answer) {
    if (answer == NULL) {
        return;
    }
    table_free(answer->figures);
    table_free(answer->curves);
    table_free(answer->chart.table);
    table_free(answer->values);
    g_free(answer->title);
    g_free(answer->conclusion);
    g_ptr_array_unref(answer->tables);
    g_ptr_array_unref(answer->notices);
    g_clear_pointer(&answer->points, g_ptr_array_unref);
    g_free(answer);
}

void answer_set_title(ModelAnswer *answer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_free(answer->title);
    answer->title = g_strdup_vprintf(format, arguments);
    va_end(arguments);
}

static Datum *add_figure(ModelAnswer *answer, Heading heading) {
    return answer_cell(add_column(answer->figures, heading), 0);
}

void answer_add_detail(ModelAnswer *answer, const char *key, const char *label, Form form,
                       double value) {
    add_figure(answer, (Heading){key, label, form, IS_DETAIL})->number = value;
}

void answer_add_result(ModelAnswer *answer, const char *key, const char *label, Form form,
                       double value) {
    add_figure(answer, (Heading){key, label, form, IS_RESULT})->number = value;
}

void answer_add_word(ModelAnswer *answer, const char *key, const char *text) {
    add_figure(answer, (Heading){key, NULL, FORM_TEXT, IS_DETAIL})->text = g_intern_string(text);
}

AnswerTable *answer_add_table(ModelAnswer *answer, const char *key, const char *title,
                              const Heading *columns, guint count) {
    AnswerTable *table = table_new(key, title, columns, count);
    g_ptr_array_add(answer->tables, table);
    return table;
}

AnswerTable *answer_set_curves(ModelAnswer *answer, const Heading *columns, guint count) {
    table_free(answer->curves);
    answer->curves = table_new(NULL, "Over time", columns, count);
    return answer->curves;
}

AnswerTable *answer_set_chart(ModelAnswer *answer, ChartKind kind, const Heading *columns,
                              guint count) {
    table_free(answer->chart.table);
    answer->chart = (AnswerChart){kind, table_new(NULL, NULL, columns, count)};
    return answer->chart.table;
}

AnswerTable *answer_set_values(ModelAnswer *answer, const Heading *columns, guint count) {
    table_free(answer->values);
    answer->values = table_new(NULL, NULL, columns, count);
    return answer->values;
}

guint answer_add_row(AnswerTable *table) {
    for (guint i = 0; i < table->columns->len; i++) {
        g_array_append_vals(answer_column(table, i)->cells, &UNKNOWN, 1);
    }
    return table->rows++;
}

static Datum *next_cell(AnswerTable *table) {
    const guint column = table->next_column;
    table->next_column = (column + 1) % table->columns->len;
    return answer_cell(answer_column(table, column),
                       column == 0 ? answer_add_row(table) : table->rows - 1);
}

static void *own(AnswerTable *table, void *memory) {
    g_ptr_array_add(table->owned, memory);
    return memory;
}

void answer_put_number(AnswerTable *table, double value) {
    next_cell(table)->number = value;
}

void answer_put_interval(AnswerTable *table, double low, double high) {
    *next_cell(table) = (Datum){.number = low, .high = high};
}

void answer_put_text(AnswerTable *table, const char *text) {
    next_cell(table)->text = own(table, g_strdup(text));
}

void answer_put_names(AnswerTable *table, const char *const *names, guint count) {
    const char **copies = own(table, g_new0(const char *, count + 1));
    for (guint i = 0; i < count; i++) {
        copies[i] = own(table, g_strdup(names[i]));
    }
    next_cell(table)->names = copies;
}

AnswerColumn *answer_find(const AnswerTable *table, const char *key) {
    for (guint i = 0; table != NULL && key != NULL && i < table->columns->len; i++) {
        if (g_strcmp0(answer_column(table, i)->heading.key, key) == 0) {
            return answer_column(table, i);
        }
    }
    return NULL;
}

AnswerColumn *answer_need(AnswerTable *table, Heading heading) {
    AnswerColumn *column = answer_find(table, heading.key);
    return column != NULL ? column : add_column(table, heading);
}

static Heading companion_of(const AnswerColumn *result, Purpose purpose) {
    g_autofree char *key =
        g_strconcat(result->heading.key, purpose == IS_INTERVAL ? "_ci" : "_today", NULL);
    return (Heading){g_intern_string(key), NULL, result->heading.form, purpose};
}

AnswerColumn *answer_find_companion(const AnswerTable *table, const AnswerColumn *result,
                                    Purpose purpose) {
    return answer_is_result(result) ? answer_find(table, companion_of(result, purpose).key) : NULL;
}

AnswerColumn *answer_need_companion(AnswerTable *table, const AnswerColumn *result,
                                    Purpose purpose) {
    return answer_need(table, companion_of(result, purpose));
}
