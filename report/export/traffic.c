#include "db/traffic.h"
#include "core/csv_writer.h"
#include "db/series.h"
#include "db/sites.h"
#include "report/export/export.h"

#include <math.h>

/* One metric's samples of the cell that is being written. */
typedef struct {
    GArray *samples;
    guint next;
} Cursor;

typedef struct {
    Db *db;
    const Zone *zone;
    CsvWriter csv;
    Metrics *metrics;
    Cursor *cursors;
} Exporter;

static Instant cursor_time(const Cursor *cursor) {
    return cursor->next < cursor->samples->len
               ? g_array_index(cursor->samples, Sample, cursor->next).time
               : INSTANT_FOREVER;
}

static Instant next_time(const Exporter *exporter) {
    Instant time = INSTANT_FOREVER;
    for (guint i = 0; i < exporter->metrics->len; i++) {
        time = MIN(time, cursor_time(&exporter->cursors[i]));
    }
    return time;
}

static void put_cell(Exporter *exporter, const char *site, const char *cell) {
    CsvWriter *csv = &exporter->csv;
    for (Instant time = 0; (time = next_time(exporter)) != INSTANT_FOREVER;) {
        csv_put_time(csv, exporter->zone, time, TIME_ISO);
        csv_put_text(csv, site);
        csv_put_text(csv, cell);
        for (guint i = 0; i < exporter->metrics->len; i++) {
            Cursor *cursor = &exporter->cursors[i];
            csv_put_number(csv, cursor_time(cursor) == time
                                    ? g_array_index(cursor->samples, Sample, cursor->next++).value
                                    : NAN);
        }
        csv_end_row(csv);
    }
}

static bool put_site(Exporter *exporter, const Site *site, GError **error) {
    g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(Series));
    g_autoptr(GStringChunk) texts = g_string_chunk_new(256);
    if (!db_series_read(exporter->db, site->id, all, texts, error)) {
        return false;
    }
    const Series *series = (const Series *)all->data;
    for (guint i = 0; i < all->len; i++) {
        Cursor *cursor = &exporter->cursors[metrics_find(exporter->metrics, series[i].metric)];
        cursor->next = 0;
        if (!db_traffic_read(exporter->db, series[i].id, SPAN_ALL, cursor->samples, error)) {
            return false;
        }
        if (i + 1 == all->len || g_ascii_strcasecmp(series[i].cell, series[i + 1].cell) != 0) {
            put_cell(exporter, site->name, series[i].cell);
        }
    }
    return true;
}

bool export_traffic(Db *db, const Zone *zone, Output *output, GError **error) {
    g_autoptr(Metrics) metrics = metrics_new();
    g_autoptr(GArray) sites = g_array_new(FALSE, FALSE, sizeof(Site));
    g_autoptr(GStringChunk) names = g_string_chunk_new(4096);
    g_autoptr(Transaction) transaction = db_begin_read(db, error);
    if (transaction == NULL || !db_metrics_read(db, METRICS_ALL, metrics, error) ||
        !db_sites_read(db, sites, names, error)) {
        return false;
    }
    g_autofree Cursor *cursors = g_new0(Cursor, metrics->len);
    Exporter exporter = {db, zone, {.output = output}, metrics, cursors};
    csv_put_headers(&exporter.csv, "time,site,cell");
    for (guint i = 0; i < metrics->len; i++) {
        g_autofree char *header = metric_header(metrics_at(metrics, i));
        csv_put_text(&exporter.csv, header);
        cursors[i].samples = g_array_new(FALSE, FALSE, sizeof(Sample));
    }
    csv_end_row(&exporter.csv);
    bool ok = true;
    for (guint i = 0; ok && i < sites->len && !output_has_failed(output); i++) {
        ok = put_site(&exporter, &g_array_index(sites, Site, i), error);
    }
    for (guint i = 0; i < metrics->len; i++) {
        g_array_unref(cursors[i].samples);
    }
    return ok;
}
