#include "report/answer/grid.h"

#include <math.h>

#define INTERVAL_HEADER "95% interval"
#define TODAY_HEADER "Today"
/* Narrower than this share of its value, both ends of an interval would read the same. */
#define NARROWEST 1e-5

static void grid_free(gpointer data) {
    Grid *grid = data;
    g_array_unref(grid->are_names);
    g_ptr_array_unref(grid->cells);
    g_free(grid);
}

static Grid *add_grid(GPtrArray *grids, const char *title) {
    Grid *grid = g_new(Grid, 1);
    *grid = (Grid){title, g_array_new(FALSE, FALSE, sizeof(bool)),
                   .cells = g_ptr_array_new_with_free_func(g_free)};
    g_ptr_array_add(grids, grid);
    return grid;
}

static void add_header(Grid *grid, const char *header, bool is_name) {
    g_array_append_val(grid->are_names, is_name);
    g_ptr_array_add(grid->cells, g_strdup(header));
}

/* NULL if it has nothing to say, as the interval of a typed value has not. */
static const AnswerColumn *telling_companion(const AnswerTable *table, const AnswerColumn *result,
                                             Purpose purpose) {
    const AnswerColumn *companion =
        result->heading.purpose == IS_RESULT ? answer_find_companion(table, result, purpose) : NULL;
    for (guint row = 0; companion != NULL && row < table->rows; row++) {
        const Datum *datum = answer_cell(companion, row);
        const double size = fmin(datum->number, fabs(1 - datum->number));
        if (isfinite(datum->number) && !(datum->high - datum->number <= NARROWEST * size)) {
            return companion;
        }
    }
    return NULL;
}

static bool has_companions(const AnswerTable *figures, Purpose purpose) {
    bool has = false;
    for (guint i = 0; i < figures->columns->len; i++) {
        const AnswerColumn *figure = answer_column(figures, i);
        has |= figure->heading.label != NULL && telling_companion(figures, figure, purpose) != NULL;
    }
    return has;
}

static void add_cell(Grid *grid, const AnswerColumn *column, guint row) {
    g_ptr_array_add(grid->cells, column != NULL ? answer_phrase(column, row) : g_strdup(""));
}

static void add_figures(GPtrArray *grids, const AnswerTable *figures) {
    const bool has_today = has_companions(figures, IS_TODAY);
    const bool has_intervals = has_companions(figures, IS_INTERVAL);
    Grid *grid = add_grid(grids, NULL);
    grid->needs_headers = has_today || has_intervals;
    add_header(grid, "", true);
    if (has_today) {
        add_header(grid, TODAY_HEADER, false);
    }
    add_header(grid, has_today ? "Scenario" : "Answer", false);
    if (has_intervals) {
        add_header(grid, INTERVAL_HEADER, false);
    }
    for (guint i = 0; i < figures->columns->len; i++) {
        const AnswerColumn *figure = answer_column(figures, i);
        if (figure->heading.label == NULL) {
            continue;
        }
        g_ptr_array_add(grid->cells, g_strdup(figure->heading.label));
        if (has_today) {
            add_cell(grid, telling_companion(figures, figure, IS_TODAY), 0);
        }
        add_cell(grid, figure, 0);
        if (has_intervals) {
            add_cell(grid, telling_companion(figures, figure, IS_INTERVAL), 0);
        }
    }
    if (grid->cells->len == grid->are_names->len) {
        g_ptr_array_remove(grids, grid);
    }
}

static void show(Grid *grid, GPtrArray *shown, const AnswerColumn *column, const char *header) {
    if (column != NULL) {
        g_ptr_array_add(shown, (gpointer)column);
        add_header(grid, header, column->heading.form >= FORM_TEXT);
    }
}

static void add_table(GPtrArray *grids, const AnswerTable *table, guint most_rows) {
    if (answer_rows(table) == 0 || table->title == NULL) {
        return;
    }
    Grid *grid = add_grid(grids, table->title);
    g_autoptr(GPtrArray) shown = g_ptr_array_new();
    for (guint i = 0; i < table->columns->len; i++) {
        const AnswerColumn *column = answer_column(table, i);
        if (column->heading.label != NULL) {
            show(grid, shown, column, column->heading.label);
            show(grid, shown, telling_companion(table, column, IS_INTERVAL), INTERVAL_HEADER);
            show(grid, shown, telling_companion(table, column, IS_TODAY), TODAY_HEADER);
        }
    }
    const guint rows = MIN(table->rows, most_rows);
    for (guint i = 0; i < rows * shown->len; i++) {
        add_cell(grid, g_ptr_array_index(shown, i % shown->len), i / shown->len);
    }
    grid->needs_headers = shown->len > 1;
    grid->left_out = table->rows - rows;
}

GPtrArray *grids_of(const ModelAnswer *answer, GridLimits most) {
    GPtrArray *grids = g_ptr_array_new_with_free_func(grid_free);
    add_figures(grids, answer->figures);
    add_table(grids, answer->curves, most.steps);
    for (guint i = 0; i < MIN(answer->tables->len, most.tables); i++) {
        add_table(grids, g_ptr_array_index(answer->tables, i),
                  answer->points != NULL ? most.steps : most.rows);
    }
    return grids;
}
