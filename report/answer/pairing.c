#include "report/answer/pairing.h"

#include <math.h>

static AnswerTable *main_table(const ModelAnswer *answer) {
    return answer->tables->len > 0 ? g_ptr_array_index(answer->tables, 0) : NULL;
}

GArray *pairing_cells(const ModelAnswer *answer) {
    GArray *cells = g_array_new(FALSE, FALSE, sizeof(ResultCell));
    AnswerTable *const tables[] = {answer->figures, answer->curves, main_table(answer)};
    for (size_t i = 0; i < G_N_ELEMENTS(tables); i++) {
        for (guint k = 0; tables[i] != NULL && k < tables[i]->columns->len; k++) {
            ResultCell cell = {tables[i], answer_column(tables[i], k), 0};
            for (; answer_is_result(cell.column) && cell.row < cell.table->rows; cell.row++) {
                g_array_append_val(cells, cell);
            }
        }
    }
    return cells;
}

static const Datum *name_of(const AnswerTable *table, guint row) {
    return answer_cell(answer_column(table, 0), row);
}

double *pairing_values(const ModelAnswer *answer, const GArray *cells, const ModelAnswer *other) {
    const AnswerTable *named = main_table(other);
    g_autoptr(GHashTable) by_name = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint row = 0; row < answer_rows(named); row++) {
        g_hash_table_insert(by_name, (gpointer)name_of(named, row)->text,
                            (gpointer)name_of(named, row));
    }
    double *values = g_new(double, cells->len);
    for (guint i = 0; i < cells->len; i++) {
        const ResultCell *cell = &g_array_index(cells, ResultCell, i);
        const AnswerTable *table = cell->table == answer->figures  ? other->figures
                                   : cell->table == answer->curves ? other->curves
                                                                   : named;
        const AnswerColumn *column = answer_find(table, cell->column->heading.key);
        guint row = cell->row;
        if (column != NULL && table == named) {
            const Datum *name = g_hash_table_lookup(by_name, name_of(cell->table, row)->text);
            row = name != NULL ? (guint)(name - name_of(named, 0)) : G_MAXUINT;
        }
        values[i] =
            column != NULL && row < column->cells->len ? answer_cell(column, row)->number : NAN;
    }
    return values;
}
