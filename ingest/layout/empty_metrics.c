#include "ingest/layout/empty_metrics.h"

#include "db/series.h"

bool empty_metrics_adopt(Db *db, const IngestSettings *settings, const Row *first, Columns *columns,
                         GError **error) {
    g_autoptr(Metrics) stored = metrics_new();
    if (!db_metrics_read(db, stored, error)) {
        return false;
    }
    const char *wide_metric = settings->wide_metric;
    for (size_t i = 0; i < columns->header->count; i++) {
        if (columns_use(columns, i) || columns->header->cells[i][0] == '\0' ||
            !cell_is_empty(row_cell(first, i))) {
            continue;
        }
        g_auto(Metric) metric = {0};
        const bool is_declared =
            metric_from_header(wide_metric != NULL ? wide_metric : columns->header->cells[i],
                               &metric) ||
            wide_metric != NULL || metrics_find(settings->metrics, metric.name) >= 0;
        const int place = metrics_find(stored, metric.name);
        /* Earlier cells may have shown the unit, which must not be lost now. */
        const ValueColumn value = {i, place >= 0 ? unit_find(metrics_at(stored, (guint)place)->unit)
                                                 : NULL};
        if (is_declared || place >= 0) {
            g_array_append_val(columns->values, value);
        }
    }
    return true;
}
