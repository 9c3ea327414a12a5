#include "report/answer/summary.h"

#include <math.h>
#include <string.h>

/* Above this, a chance is a flat line on its chart, and its complement tells more. */
#define NEARLY_SURE 0.9

static const ModelAnswer *point_at(const ModelAnswer *sweep, guint index) {
    return g_ptr_array_index(sweep->points, index);
}

/* Into the last row. */
static void copy_row(AnswerTable *to, const AnswerTable *from, guint row, bool is_shown) {
    for (guint i = 0; i < from->columns->len; i++) {
        Heading heading = answer_column(from, i)->heading;
        heading.label = is_shown ? heading.label : NULL;
        AnswerColumn *column = answer_need(to, heading);
        column->heading.label =
            column->heading.label != NULL ? column->heading.label : heading.label;
        *answer_cell(column, to->rows - 1) = *answer_cell(answer_column(from, i), row);
    }
}

static bool are_alike(double a, double b) {
    return a == b || (isnan(a) && isnan(b)) || fabs(a - b) < 1e-10 * fmin(fabs(a), fabs(b));
}

static bool is_constant(const AnswerColumn *column) {
    bool is = true;
    for (guint row = 1; is && column != NULL && row < column->cells->len; row++) {
        is = are_alike(answer_cell(column, row)->number, answer_cell(column, 0)->number);
    }
    return is;
}

static bool repeats_a_swept(const AnswerTable *table, guint swept, const AnswerColumn *column) {
    bool repeats = false;
    for (guint i = 0; i < swept && !repeats; i++) {
        const AnswerColumn *values = answer_column(table, i);
        repeats = values->heading.form == column->heading.form;
        for (guint row = 0; repeats && row < table->rows; row++) {
            repeats = answer_cell(values, row)->number == answer_cell(column, row)->number;
        }
    }
    return repeats;
}

static void make_figure(AnswerTable *figures, const AnswerColumn *column) {
    if (column != NULL && is_constant(column)) {
        *answer_cell(answer_need(figures, column->heading), 0) = *answer_cell(column, 0);
    }
}

/* Leaves people the columns that tell something. With none, they don't see the table. */
static void thin_out(AnswerTable *table, guint swept, const char *shown, AnswerTable *figures) {
    guint left = 0;
    for (guint i = swept; i < table->columns->len; i++) {
        AnswerColumn *column = answer_column(table, i);
        const bool is_shown = strcmp(column->heading.key, shown) == 0;
        if (column->heading.label == NULL || (!is_shown && repeats_a_swept(table, swept, column))) {
            column->heading.label = NULL;
        } else if (is_constant(column)) {
            make_figure(figures, column);
            make_figure(figures, answer_find_companion(table, column, IS_INTERVAL));
            make_figure(figures, answer_find_companion(table, column, IS_TODAY));
            column->heading.label = NULL;
        } else {
            left++;
        }
        if (answer_is_result(column)) {
            column->heading.purpose = is_shown ? IS_RESULT : IS_MINOR_RESULT;
        }
    }
    table->title = left > 0 ? table->title : NULL;
}

static bool is_nearly_sure(const AnswerColumn *column) {
    bool is = column->heading.form == FORM_PERCENT;
    for (guint row = 0; is && row < column->cells->len; row++) {
        is = answer_cell(column, row)->number > NEARLY_SURE;
    }
    return is;
}

static const char *most_telling(const ModelAnswer *sweep, const AnswerTable *by_point) {
    const ModelAnswer *first = point_at(sweep, 0);
    const AnswerColumn *lead = answer_find(by_point, first->lead);
    if (lead == NULL) {
        const AnswerColumn *complement = answer_column(first->curves, 2);
        return is_nearly_sure(answer_find(sweep->curves, first->lead)) ? complement->heading.key
                                                                       : first->lead;
    }
    for (guint i = by_point->columns->len; is_constant(lead) && i-- > 0;) {
        const AnswerColumn *other = answer_column(by_point, i);
        lead = answer_is_result(other) && !is_constant(other) ? other : lead;
    }
    return lead->heading.key;
}

const char *summary_add_tables(ModelAnswer *sweep, const char *wanted) {
    AnswerTable *by_point = answer_add_table(sweep, NULL, "Sweep", NULL, 0);
    AnswerTable *by_time = answer_set_curves(sweep, NULL, 0);
    for (guint i = 0; i < sweep->points->len; i++) {
        const ModelAnswer *point = point_at(sweep, i);
        answer_add_row(by_point);
        copy_row(by_point, point->values, 0, true);
        copy_row(by_point, point->figures, 0, true);
        for (guint row = 0; row < answer_rows(point->curves); row++) {
            answer_add_row(by_time);
            copy_row(by_time, point->values, 0, true);
            copy_row(by_time, point->curves, row, true);
            copy_row(by_time, point->figures, 0, false);
        }
    }
    const char *shown = wanted != NULL ? wanted : most_telling(sweep, by_point);
    const guint swept = point_at(sweep, 0)->values->columns->len;
    thin_out(by_point, swept, shown, sweep->figures);
    thin_out(by_time, swept, shown, sweep->figures);
    if (by_point->title == NULL && by_time->title == NULL) {
        notices_add(sweep->notices, SEVERITY_NOTE, "flat_sweep",
                    "every point has the same figures.");
    }
    return shown;
}

char *summary_name_point(const AnswerTable *values) {
    GString *name = g_string_new(NULL);
    for (guint i = 0; i < values->columns->len; i++) {
        g_autofree char *value = answer_phrase(answer_column(values, i), 0);
        g_string_append_printf(name, "%s%s = %s", i > 0 ? ", " : "",
                               answer_column(values, i)->heading.label, value);
    }
    return g_string_free(name, FALSE);
}

static guint count_points_told(const ModelAnswer *sweep, const Notice *notice) {
    guint count = 0;
    for (guint i = 0; i < sweep->points->len; i++) {
        const Notices *notices = point_at(sweep, i)->notices;
        for (guint k = 0; k < notices->len; k++) {
            count += strcmp(notices_at(notices, k)->message, notice->message) == 0;
        }
    }
    return count;
}

void summary_add_notices(ModelAnswer *sweep) {
    g_autoptr(GHashTable) first_told = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < sweep->points->len; i++) {
        const ModelAnswer *point = point_at(sweep, i);
        for (guint k = 0; k < point->notices->len; k++) {
            const Notice *notice = notices_at(point->notices, k);
            const ModelAnswer *first = g_hash_table_lookup(first_told, notice->code);
            if (first != NULL && first != point) {
                continue;
            }
            g_hash_table_insert(first_told, notice->code, (gpointer)point);
            g_autofree char *name = summary_name_point(point->values);
            g_autofree char *place = count_points_told(sweep, notice) < sweep->points->len
                                         ? g_strdup_printf("first at %s: ", name)
                                         : g_strdup("");
            notices_add(sweep->notices, notice->severity, notice->code, "%s%s", place,
                        notice->message);
        }
    }
}
