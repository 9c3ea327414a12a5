#include "db/previous.h"

#include "db/query.h"

bool db_previous_write(Db *db, const Headline *previous, const Metrics *metrics, GError **error) {
    Query query = query_begin(db, "INSERT INTO previous VALUES (?, ?, ?, ?, ?, ?, ?)");
    bind_int(&query, previous->window.start);
    bind_int(&query, previous->window.end);
    bind_real(&query, previous->exposure_hours);
    bind_real(&query, previous->downtime_hours);
    bind_int(&query, previous->failures);
    bind_int(&query, previous->repairs);
    bind_real(&query, previous->impaired_hours);
    bool ok = query_run(&query, error);
    for (guint i = 0; ok && i < metrics->len; i++) {
        query = query_begin(db, "INSERT INTO previous_metrics VALUES (?, ?, ?)");
        bind_text(&query, metrics_at(metrics, i)->name);
        bind_real(&query, previous->metrics[i].loss);
        bind_real(&query, previous->metrics[i].lost);
        ok = query_run(&query, error);
    }
    return ok;
}

bool db_previous_read(Db *db, const Metrics *metrics, Headline *previous, GError **error) {
    Query query = query_begin(db, "SELECT * FROM previous LEFT JOIN previous_metrics");
    while (query_next(&query)) {
        previous->window.start = column_int(&query);
        previous->window.end = column_int(&query);
        previous->exposure_hours = column_real(&query);
        previous->downtime_hours = column_real(&query);
        previous->failures = column_int(&query);
        previous->repairs = column_int(&query);
        previous->impaired_hours = column_real(&query);
        const int metric = metrics_find(metrics, column_text(&query));
        if (metric >= 0) {
            previous->metrics[metric].loss = column_real(&query);
            previous->metrics[metric].lost = column_real(&query);
        }
    }
    return query_finish(&query, error);
}
