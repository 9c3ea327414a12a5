#include "core/text.h"
#include "core/number.h"
#include "report/answer/grid.h"
#include "report/answer/render.h"
#include "report/format/text_table.h"

enum { MOST_ROWS = 50, LONGEST_LABEL = 48, LONGEST_LIST = 96 };

static void append_grid(const Grid *grid, GString *text) {
    const guint columns = grid->are_names->len;
    g_autoptr(TextTable) cells = text_table_new(columns);
    text_table_widen(cells, columns == 1 ? LONGEST_LIST : LONGEST_LABEL);
    for (guint i = grid->needs_headers ? 0 : columns; i < grid->cells->len; i++) {
        text_table_add(cells, g_ptr_array_index(grid->cells, i));
    }
    g_string_append_c(text, '\n');
    if (grid->title != NULL) {
        g_string_append_printf(text, "%s\n", grid->title);
    }
    g_autoptr(GString) table = g_string_new(NULL);
    text_table_append_to(cells, table);
    g_auto(GStrv) lines = g_strsplit(g_strchomp(table->str), "\n", 0);
    for (guint i = 0; lines[i] != NULL; i++) {
        g_string_append_printf(text, "%s\n", g_strchomp(lines[i]));
    }
    if (grid->left_out > 0) {
        g_string_append_printf(text, "  ... and %s more, which --json lists\n",
                               number_count(grid->left_out).text);
    }
}

char *answer_text(const ModelAnswer *answer) {
    g_autofree char *title = text_printable(answer->title);
    GString *text = g_string_append_c(g_string_new(title), '\n');
    g_autoptr(GPtrArray) grids = grids_of(answer, (GridLimits){G_MAXUINT, MOST_ROWS, G_MAXUINT});
    for (guint i = 0; i < grids->len; i++) {
        append_grid(g_ptr_array_index(grids, i), text);
    }
    return g_string_free(text, FALSE);
}
