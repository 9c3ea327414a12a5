#include "fit/input/site_traffic.h"

#include "db/series.h"
#include "db/traffic.h"
#include "fit/traffic/demand.h"
#include "fit/traffic/sampling.h"

#include <string.h>

/* With fewer samples at hand, the step is judged on the whole series. */
enum { ENOUGH_FOR_STEP = 16 };

static bool read_samples(Db *db, const Series *series, Span range, GArray *samples,
                         GError **error) {
    const bool is_whole = range.start <= series->first && series->last < range.end;
    return db_traffic_read(db, series->id, range, samples, error) &&
           (is_whole || samples->len == 0 || samples->len >= ENOUGH_FOR_STEP ||
            db_traffic_read(db, series->id, SPAN_ALL, samples, error));
}

bool site_traffic_reach(Db *db, SiteId site, bool is_exact, Span *reach, GError **error) {
    g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(Series));
    g_autoptr(GArray) tail = g_array_new(FALSE, FALSE, sizeof(Sample));
    g_autoptr(GStringChunk) texts = g_string_chunk_new(64);
    bool ok = db_series_read(db, site, all, texts, error);
    for (guint i = 0; ok && i < all->len; i++) {
        const Series *series = &g_array_index(all, Series, i);
        reach->start = MIN(reach->start, series->first);
        if (!is_exact && series->last < reach->end) {
            continue;
        }
        ok = read_samples(db, series, (Span){series->last, INSTANT_FOREVER}, tail, error);
        if (ok && tail->len > 0) {
            g_autofree Seconds *lengths = g_new(Seconds, tail->len);
            sampling_lengths((const Sample *)tail->data, tail->len, lengths);
            *reach =
                span_hull(*reach, (Span){series->first, series->last + lengths[tail->len - 1]});
        }
    }
    return ok;
}

/* Series with no cell stand first. */
static bool has_cells_and_total(const Series *series, guint count) {
    for (guint i = 0; i < count && series[i].cell[0] == '\0'; i++) {
        for (guint k = i + 1; k < count; k++) {
            if (strcmp(series[k].metric, series[i].metric) == 0 &&
                series[k].first <= series[i].last && series[i].first <= series[k].last) {
                return true;
            }
        }
    }
    return false;
}

static void clear_cell(gpointer cell) {
    g_array_unref(((CellSamples *)cell)->samples);
}

bool site_traffic_read(Db *db, const Metrics *metrics, SiteId site, Span range,
                       SiteTraffic *traffic, GError **error) {
    g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(Series));
    g_autoptr(GStringChunk) texts = g_string_chunk_new(64);
    *traffic = (SiteTraffic){.cells = g_array_new(FALSE, FALSE, sizeof(CellSamples))};
    g_array_set_clear_func(traffic->cells, clear_cell);
    bool ok = db_series_read(db, site, all, texts, error);
    for (guint i = 0; ok && i < all->len; i++) {
        const Series *series = &g_array_index(all, Series, i);
        if (!metric_kind_is_traffic(series->kind)) {
            continue;
        }
        const CellSamples cell = {(guint)metrics_find(metrics, series->metric),
                                  g_array_new(FALSE, FALSE, sizeof(Sample))};
        g_array_append_val(traffic->cells, cell);
        /* A counter's last interval ends at a reading that may lie in the next block. */
        const Seconds ahead = metrics_at(metrics, cell.metric)->kind == METRIC_COUNTER ? WEEK : 0;
        ok = read_samples(db, series, (Span){range.start, range.end + ahead}, cell.samples, error);
        traffic->sample_count += cell.samples->len;
        traffic->is_partial |= series->first < range.start || series->last >= range.end;
    }
    traffic->has_cells_and_total = has_cells_and_total((const Series *)all->data, all->len);
    return ok;
}

void site_traffic_clear(SiteTraffic *traffic) {
    g_clear_pointer(&traffic->cells, g_array_unref);
}
