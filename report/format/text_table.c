#include "report/format/text_table.h"

#include "core/text.h"

enum { LONGEST_CELL = 32 };

struct TextTable {
    guint columns;
    int *widths;
    GPtrArray *cells;
    long longest_cell;
};

TextTable *text_table_new(guint columns) {
    TextTable *table = g_new(TextTable, 1);
    *table = (TextTable){columns, g_new0(int, columns), g_ptr_array_new_with_free_func(g_free),
                         LONGEST_CELL};
    return table;
}

void text_table_free(TextTable *table) {
    if (table != NULL) {
        g_free(table->widths);
        g_ptr_array_unref(table->cells);
        g_free(table);
    }
}

void text_table_widen(TextTable *table, long longest_cell) {
    table->longest_cell = longest_cell;
}

void text_table_add(TextTable *table, const char *cell) {
    g_autofree char *printable = text_printable(cell);
    char *shown = text_shorten(printable, table->longest_cell);
    int *width = &table->widths[table->cells->len % table->columns];
    *width = MAX(*width, text_width(shown));
    g_ptr_array_add(table->cells, shown);
}

void text_table_append_to(const TextTable *table, GString *text) {
    for (guint i = 0; i < table->cells->len; i++) {
        const guint column = i % table->columns;
        const char *cell = g_ptr_array_index(table->cells, i);
        const int padding = table->widths[column] - text_width(cell);
        g_string_append_printf(text, "  %*s%s%*s%s", column > 0 ? padding : 0, "", cell,
                               column > 0 || table->columns == 1 ? 0 : padding, "",
                               column + 1 == table->columns ? "\n" : "");
    }
}
