#include "core/csv_writer.h"
#include "report/renderers.h"
#include "report/sheets/score_cells.h"

static void put_table(const Result *result, GArray *(*cells_of)(const Result *, const Score *),
                      Output *output) {
    CsvWriter csv = {.output = output};
    for (guint i = 0; i < result->sites->len; i++) {
        g_autoptr(GArray) row = cells_of(result, result_site(result, i));
        const Cell *cells = (const Cell *)row->data;
        if (i == 0) {
            for (guint k = 0; k < row->len; k++) {
                csv_put_text(&csv, cells[k].key);
            }
            csv_end_row(&csv);
        }
        for (guint k = 0; k < row->len; k++) {
            if (cells[k].type == CELL_TEXT) {
                csv_put_text(&csv, cells[k].text);
            } else {
                csv_put_number(&csv, cells[k].number);
            }
        }
        csv_end_row(&csv);
    }
}

bool render_sites_csv(const Result *result, Output *output, G_GNUC_UNUSED GError **error) {
    put_table(result, score_cells, output);
    return true;
}

bool render_parameters_csv(const Result *result, Output *output, G_GNUC_UNUSED GError **error) {
    put_table(result, parameter_cells, output);
    return true;
}
