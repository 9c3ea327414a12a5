#include "cli/model/sweep.h"

#include "cli/options/values.h"
#include "cli/parameters/sweep_range.h"
#include "core/number.h"
#include "report/answer/summary.h"
#include "report/answer/sweep_chart.h"

enum { MOST_RANGES = 2, MOST_ROWS = 200000 };

typedef struct {
    const Model *model;
    const Options *options;
    const FittedModel *fitted;
    SweepRange ranges[MOST_RANGES];
    guint range_count;
    guint point_count;
} Sweep;

static void sweep_clear(Sweep *sweep) {
    for (guint i = 0; i < sweep->range_count; i++) {
        sweep_range_clear(&sweep->ranges[i]);
    }
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Sweep, sweep_clear)

static bool add_range(Sweep *sweep, const Option *option, GError **error) {
    if (sweep->range_count == MOST_RANGES) {
        return error_set(error, ERROR_USAGE, "%s: at most two options can be swept",
                         option->origin);
    }
    SweepRange *range = &sweep->ranges[sweep->range_count++];
    if (!sweep_range_read(option, sweep->model->command.uses, range, error)) {
        return false;
    }
    if (options_find(sweep->options, range->spec->name) != NULL) {
        return error_set(error, ERROR_USAGE, "%s: give either this or --%s, not both",
                         range->origin, range->spec->name);
    }
    if (range != sweep->ranges && range->spec == sweep->ranges->spec) {
        return error_set(error, ERROR_USAGE, "%s: swept twice", range->origin);
    }
    sweep->point_count *= range->values->len;
    return sweep->point_count <= SWEEP_MOST_POINTS ||
           error_set(error, ERROR_USAGE, "%s: a grid of %s points is past the limit of %s",
                     range->origin, number_count(sweep->point_count).text,
                     number_count(SWEEP_MOST_POINTS).text);
}

static ModelAnswer *evaluate(const Sweep *sweep, const Options *options, ModelContext context,
                             GError **error) {
    return sweep->fitted != NULL ? fitted_model_evaluate(sweep->fitted, options, context, error)
                                 : model_evaluate(sweep->model, options, context, error);
}

/* The last range changes fastest. */
static void set_values(const Sweep *sweep, guint index, ModelAnswer *point) {
    AnswerTable *values = answer_set_values(point, NULL, 0);
    answer_add_row(values);
    guint stride = sweep->point_count;
    for (guint i = 0; i < sweep->range_count; i++) {
        const SweepRange *range = &sweep->ranges[i];
        const Heading heading = {range->spec->name, range->spec->name, range->form, IS_DETAIL};
        stride /= range->values->len;
        answer_cell(answer_need(values, heading), 0)->number =
            g_array_index(range->values, double, index / stride % range->values->len);
    }
}

static ModelAnswer *evaluate_point(const Sweep *sweep, guint index, ModelContext context,
                                   GError **error) {
    g_autoptr(ModelAnswer) place = answer_new("");
    set_values(sweep, index, place);
    g_autoptr(Options) options = options_new();
    options_overlay(options, sweep->options);
    bool ok = true;
    for (guint i = 0; ok && i < sweep->range_count; i++) {
        const SweepRange *range = &sweep->ranges[i];
        const double value = answer_cell(answer_column(place->values, i), 0)->number;
        g_autofree char *text = range->form == FORM_COUNT ? g_strdup_printf("%.0f", value)
                                                          : g_strdup(number_exact(value).text);
        ok = options_add(options, range->spec, text, range->origin, error);
    }
    ModelAnswer *point = ok ? evaluate(sweep, options, context, error) : NULL;
    if (point == NULL) {
        g_autofree char *name = summary_name_point(place->values);
        g_prefix_error(error, "at %s: ", name);
        return NULL;
    }
    point->values = g_steal_pointer(&place->values);
    if (context.is_brief) {
        g_ptr_array_set_size(point->tables, 0);
    }
    return point;
}

static guint count_rows(const ModelAnswer *point) {
    guint rows = answer_rows(point->curves);
    for (guint i = 0; i < point->tables->len; i++) {
        rows += answer_rows(g_ptr_array_index(point->tables, i));
    }
    return rows;
}

static bool check_shown(const Option *show, const ModelAnswer *point, GError **error) {
    g_autoptr(GString) expected = g_string_new("among the results here:");
    const AnswerTable *const tables[] = {point->figures, point->curves};
    for (size_t i = 0; show != NULL && i < G_N_ELEMENTS(tables); i++) {
        for (guint k = 0; answer_rows(tables[i]) > 0 && k < tables[i]->columns->len; k++) {
            const AnswerColumn *column = answer_column(tables[i], k);
            if (answer_is_result(column) && strcmp(column->heading.key, show->text) == 0) {
                return true;
            }
            if (answer_is_result(column)) {
                g_string_append_printf(expected, " %s,", column->heading.key);
            }
        }
    }
    g_string_truncate(expected, expected->len - 1);
    if (point->curves != NULL && point->curves->rows == 0) {
        g_string_append(expected, "; a curve needs --time or --until");
    }
    return show == NULL || value_refuse(show, expected->str, error);
}

static bool add_points(const Sweep *sweep, ModelContext context, GPtrArray *points,
                       GError **error) {
    guint rows = 0;
    for (guint i = 0; i < sweep->point_count; i++) {
        ModelAnswer *point = evaluate_point(sweep, i, context, error);
        if (point == NULL) {
            return false;
        }
        g_ptr_array_add(points, point);
        rows += count_rows(point);
        if (!check_shown(options_find(sweep->options, "show"), point, error)) {
            return false;
        }
        if (rows > MOST_ROWS) {
            return error_set(error, ERROR_USAGE,
                             "%s: the points' curves and lists are past the limit of %s rows; ask "
                             "for fewer, or for a table or --csv, which leave the lists out",
                             sweep->ranges->origin, number_count(MOST_ROWS).text);
        }
    }
    return true;
}

/* A title that differs between the points tells their counts, so this one tells the fixed ones. */
static void set_title(const Sweep *sweep, ModelAnswer *answer) {
    const ModelAnswer *first = g_ptr_array_index(answer->points, 0);
    bool is_shared = true;
    for (guint i = 1; i < answer->points->len; i++) {
        const ModelAnswer *point = g_ptr_array_index(answer->points, i);
        is_shared &= strcmp(point->title, first->title) == 0;
    }
    g_autoptr(GString) title = g_string_new(is_shared ? first->title : answer->model);
    title->str[0] = g_ascii_toupper(title->str[0]);
    for (guint i = 0; i < sweep->range_count; i++) {
        g_string_append_printf(title, "%s %s",
                               i > 0       ? " and"
                               : is_shared ? ", by"
                                           : " by",
                               sweep->ranges[i].spec->name);
    }
    for (guint i = 0; !is_shared && i < sweep->options->len; i++) {
        const Option *option = options_at(sweep->options, i);
        if (strcmp(option->spec->placeholder, "COUNT") == 0 && !option_is(option, "steps")) {
            g_string_append_printf(title, ", %s = %s", option->spec->name, option->text);
        }
    }
    answer_set_title(answer, "%s", title->str);
}

static void free_point(gpointer point) {
    answer_free(point);
}

ModelAnswer *sweep_evaluate(const Model *model, const Options *options, const FittedModel *fitted,
                            ModelContext context, GError **error) {
    g_auto(Sweep) sweep = {model, options, fitted, .point_count = 1};
    for (guint i = 0; i < options->len; i++) {
        const Option *option = options_at(options, i);
        if (option_is(option, "sweep") && !add_range(&sweep, option, error)) {
            return NULL;
        }
    }
    if (sweep.range_count == 0) {
        context.is_brief = false;
        return options_find(options, "show") == NULL || options_require(options, "sweep", error)
                   ? evaluate(&sweep, options, context, error)
                   : NULL;
    }
    g_autoptr(ModelAnswer) answer = answer_new(command_word(&model->command));
    answer->points = g_ptr_array_new_with_free_func(free_point);
    if (!add_points(&sweep, (ModelContext){.fits = context.fits, .is_brief = context.is_brief},
                    answer->points, error)) {
        return NULL;
    }
    set_title(&sweep, answer);
    summary_add_notices(answer);
    const char *shown = summary_add_tables(answer, options_text(options, "show", NULL));
    if (context.wants_chart) {
        sweep_chart_add(answer, shown);
    }
    return g_steal_pointer(&answer);
}
