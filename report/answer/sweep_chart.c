#include "report/answer/sweep_chart.h"

#include "report/answer/render.h"

#include <math.h>

/* One point of the chart, and where its height is found. */
typedef struct {
    double line;
    double x;
    const AnswerTable *table;
    guint row;
} Mark;

typedef enum { TIME_LATEST, TIME_ACROSS, TIME_AS_LINES } TimeUse;

static int by_line_then_x(gconstpointer left, gconstpointer right) {
    const Mark *a = left;
    const Mark *b = right;
    return a->line != b->line ? (a->line > b->line) - (a->line < b->line)
                              : (a->x > b->x) - (a->x < b->x);
}

static double number_at(const AnswerTable *table, guint column, guint row) {
    return column < table->columns->len ? answer_cell(answer_column(table, column), row)->number
                                        : 0;
}

static guint latest_row(const AnswerTable *table) {
    guint latest = 0;
    for (guint row = 1; row < table->rows; row++) {
        latest = number_at(table, 0, row) > number_at(table, 0, latest) ? row : latest;
    }
    return latest;
}

static const AnswerTable *holder_of(const ModelAnswer *point, const char *key) {
    return answer_find(point->figures, key) != NULL ? point->figures : point->curves;
}

static GArray *find_marks(const ModelAnswer *sweep, const char *key, TimeUse use) {
    GArray *marks = g_array_new(FALSE, FALSE, sizeof(Mark));
    for (guint i = 0; i < sweep->points->len; i++) {
        const ModelAnswer *point = g_ptr_array_index(sweep->points, i);
        const AnswerTable *table = holder_of(point, key);
        const guint latest = latest_row(table);
        const double first = number_at(point->values, 0, 0);
        for (guint row = 0; row < table->rows; row++) {
            const double time = number_at(table, 0, row);
            const Mark ways[] = {
                [TIME_LATEST] = {number_at(point->values, 1, 0), first, table, row},
                [TIME_ACROSS] = {first, time, table, row},
                [TIME_AS_LINES] = {time, first, table, row}};
            g_array_append_vals(marks, &ways[use], use != TIME_LATEST || row == latest ? 1 : 0);
        }
    }
    g_array_sort(marks, by_line_then_x);
    return marks;
}

/* Names the time of a curve's marks, if they all have the same. */
static const char *label_with_time(const char *label, const GArray *marks) {
    const Mark *first = &g_array_index(marks, Mark, 0);
    for (guint i = 1; i < marks->len; i++) {
        const Mark *mark = &g_array_index(marks, Mark, i);
        if (number_at(mark->table, 0, mark->row) != number_at(first->table, 0, first->row)) {
            return label;
        }
    }
    g_autofree char *time = answer_phrase(answer_column(first->table, 0), first->row);
    g_autofree char *whole = g_strdup_printf("%s at %s", label, time);
    return g_intern_string(whole);
}

static void add_mark(AnswerTable *chart, const Mark *mark, const char *key) {
    const guint row = answer_add_row(chart);
    const AnswerColumn *height = answer_find(mark->table, key);
    const double numbers[] = {mark->x, answer_cell(height, mark->row)->number, mark->line};
    for (guint i = 0; i < G_N_ELEMENTS(numbers); i++) {
        answer_cell(answer_column(chart, i), row)->number = numbers[i];
    }
    for (Purpose purpose = IS_INTERVAL; purpose <= IS_TODAY; purpose++) {
        const AnswerColumn *companion = answer_find_companion(mark->table, height, purpose);
        if (companion != NULL) {
            *answer_cell(answer_need(chart, companion->heading), row) =
                *answer_cell(companion, mark->row);
        }
    }
}

/* Returns how many lines there are in all. */
static guint add_marks(AnswerTable *chart, const GArray *marks, const char *key) {
    guint lines = 0;
    for (guint i = 0; i < marks->len; i++) {
        const Mark *mark = &g_array_index(marks, Mark, i);
        lines += i == 0 || mark->line != mark[-1].line;
        if (lines <= ANSWER_MOST_LINES) {
            add_mark(chart, mark, key);
        }
    }
    return lines;
}

void sweep_chart_add(ModelAnswer *sweep, const char *key) {
    const ModelAnswer *first = g_ptr_array_index(sweep->points, 0);
    const AnswerTable *table = holder_of(first, key);
    const guint swept = first->values->columns->len;
    const TimeUse use = swept > 1 || table->rows == 1      ? TIME_LATEST
                        : table->rows > sweep->points->len ? TIME_ACROSS
                                                           : TIME_AS_LINES;
    g_autoptr(GArray) marks = find_marks(sweep, key, use);
    const Heading option = answer_column(first->values, 0)->heading;
    const Heading other = use == TIME_LATEST ? answer_column(first->values, swept - 1)->heading
                                             : answer_column(table, 0)->heading;
    Heading height = answer_find(table, key)->heading;
    height.label = height.label != NULL ? height.label : height.key;
    height.label = table == first->curves ? label_with_time(height.label, marks) : height.label;
    const Heading columns[] = {use == TIME_ACROSS ? other : option, height,
                               use == TIME_ACROSS ? option : other};
    const ChartKind kind = swept > 1 || use != TIME_LATEST ? CHART_LINES : CHART_LINE;
    const guint lines =
        add_marks(answer_set_chart(sweep, kind, columns, G_N_ELEMENTS(columns)), marks, key);
    if (lines > ANSWER_MOST_LINES) {
        notices_add(sweep->notices, SEVERITY_WARNING, "lines_capped",
                    "the chart has a line for only the lowest %d of the %u values of %s.",
                    ANSWER_MOST_LINES, lines, columns[2].label);
    }
}
