#include "report/answer/answer.h"

ModelAnswer *answer_new(const char *model) {
    ModelAnswer *answer = g_new(ModelAnswer, 1);
    *answer = (ModelAnswer){.model = model,
                            .title = g_strdup(model),
                            .figures = g_array_new(FALSE, FALSE, sizeof(Figure)),
                            .tables = g_ptr_array_new(),
                            .notices = notices_new(),
                            .owned = g_ptr_array_new_with_free_func(g_free)};
    return answer;
}

static void table_free(AnswerTable *table) {
    if (table != NULL) {
        g_array_unref(table->columns);
        g_array_unref(table->cells);
        g_free(table);
    }
}

void answer_free(ModelAnswer *answer) {
    if (answer == NULL) {
        return;
    }
    for (guint i = 0; i < answer->tables->len; i++) {
        table_free(g_ptr_array_index(answer->tables, i));
    }
    table_free(answer->curves);
    table_free(answer->chart.table);
    g_free(answer->title);
    g_array_unref(answer->figures);
    g_ptr_array_unref(answer->tables);
    g_ptr_array_unref(answer->notices);
    g_ptr_array_unref(answer->owned);
    g_free(answer);
}

void answer_set_title(ModelAnswer *answer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_free(answer->title);
    answer->title = g_strdup_vprintf(format, arguments);
    va_end(arguments);
}

void answer_add_figure(ModelAnswer *answer, const char *key, const char *label, Form form,
                       double value) {
    const Figure figure = {{key, label, form}, {.number = value}};
    g_array_append_val(answer->figures, figure);
}

static AnswerTable *table_new(const char *key, const char *title, const Heading *columns,
                              guint count) {
    AnswerTable *table = g_new(AnswerTable, 1);
    *table = (AnswerTable){key, title, g_array_new(FALSE, FALSE, sizeof(Heading)),
                           g_array_new(FALSE, FALSE, sizeof(Datum))};
    g_array_append_vals(table->columns, columns, count);
    return table;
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

static void put(AnswerTable *table, Datum datum) {
    g_array_append_val(table->cells, datum);
}

static void *own(ModelAnswer *answer, void *memory) {
    g_ptr_array_add(answer->owned, memory);
    return memory;
}

void answer_put_number(AnswerTable *table, double value) {
    put(table, (Datum){.number = value});
}

void answer_put_interval(AnswerTable *table, double low, double high) {
    put(table, (Datum){.number = low, .high = high});
}

void answer_put_text(ModelAnswer *answer, AnswerTable *table, const char *text) {
    put(table, (Datum){.text = own(answer, g_strdup(text))});
}

void answer_put_names(ModelAnswer *answer, AnswerTable *table, const char *const *names,
                      guint count) {
    const char **copies = own(answer, g_new0(const char *, count + 1));
    for (guint i = 0; i < count; i++) {
        copies[i] = own(answer, g_strdup(names[i]));
    }
    put(table, (Datum){.names = copies});
}
