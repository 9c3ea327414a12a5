#include "fit/input/site_traffic.h"

#include "db/sample_lengths.h"
#include "db/series.h"
#include "db/traffic.h"
#include "fit/traffic/availability.h"
#include "fit/traffic/demand.h"

#include <string.h>

/* With fewer samples at hand, the step is judged on the whole series. */
enum { ENOUGH_FOR_STEP = 16 };

static void cell_samples_clear(CellSamples *cell) {
    g_clear_pointer(&cell->samples, g_array_unref);
    g_clear_pointer(&cell->stated, g_array_unref);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CellSamples, cell_samples_clear)

/* `cell` must be cleared even if this fails. */
static bool read_samples(Db *db, const Series *series, Span range, CellSamples *cell,
                         GError **error) {
    const bool is_whole = range.start <= series->first && series->last < range.end;
    GArray *samples = cell->samples = g_array_new(FALSE, FALSE, sizeof(Sample));
    bool has_lengths = false;
    const bool ok = db_traffic_read(db, series->id, range, samples, error) &&
                    (is_whole || samples->len == 0 || samples->len >= ENOUGH_FOR_STEP ||
                     db_traffic_read(db, series->id, SPAN_ALL, samples, error)) &&
                    db_lengths_exist(db, &has_lengths, error);
    if (!ok || !has_lengths) {
        return ok;
    }
    cell->stated = g_array_new(FALSE, FALSE, sizeof(Seconds));
    return db_lengths_read(db, series->id, samples, series->first == series->last, cell->stated,
                           error);
}

bool site_traffic_reach(Db *db, SiteId site, bool is_exact, Span *reach, GError **error) {
    g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(Series));
    g_autoptr(GStringChunk) texts = g_string_chunk_new(64);
    bool ok = db_series_read(db, site, all, texts, error);
    for (guint i = 0; ok && i < all->len; i++) {
        const Series *series = &g_array_index(all, Series, i);
        reach->start = MIN(reach->start, series->first);
        if (!is_exact && series->last < reach->end) {
            continue;
        }
        g_auto(CellSamples) tail = {0};
        ok = read_samples(db, series, (Span){series->last, INSTANT_FOREVER}, &tail, error);
        if (ok && tail.samples->len > 0) {
            g_auto(Timeline) line = timeline_new(tail.samples, tail.stated, METRIC_LEVEL);
            *reach = span_hull(*reach, timeline_span(&line, line.samples->len - 1));
        }
    }
    return ok;
}

/* Series with no cell stand first. */
static bool has_cells_and_total(const Series *series, guint count) {
    for (guint i = 0; i < count && series[i].cell[0] == '\0'; i++) {
        for (guint k = i + 1; k < count; k++) {
            if (metric_kind_is_traffic(series[i].kind) &&
                strcmp(series[k].metric, series[i].metric) == 0 &&
                series[k].first <= series[i].last && series[i].first <= series[k].last) {
                return true;
            }
        }
    }
    return false;
}

static void clear_cell(gpointer cell) {
    cell_samples_clear(cell);
}

static void free_availability(gpointer availability) {
    timeline_clear(&((CellAvailability *)availability)->shares);
    g_free(availability);
}

/* The series are those of one cell. `shares` is NULL if none is a counter of availability. */
static bool read_availability(Db *db, const Series *series, guint count, Span range,
                              SiteTraffic *traffic, const Timeline **shares, GError **error) {
    g_auto(AvailabilityParts) parts = availability_parts_new();
    *shares = NULL;
    for (guint i = 0; i < count; i++) {
        if (!metric_kind_is_evidence(series[i].kind)) {
            continue;
        }
        g_auto(CellSamples) counter = {0};
        if (!read_samples(db, &series[i], range, &counter, error)) {
            return false;
        }
        g_auto(Timeline) line = timeline_new(counter.samples, counter.stated, series[i].kind);
        availability_add(&parts, &line, series[i].unit);
    }
    if (parts.up.samples->len + parts.down.samples->len > 0) {
        CellAvailability *cell = g_new(CellAvailability, 1);
        *cell = (CellAvailability){series->cell, availability_shares(&parts)};
        g_ptr_array_add(traffic->availability, cell);
        traffic->sample_count += cell->shares.samples->len;
        *shares = &cell->shares;
    }
    return true;
}

static bool look_beyond(Db *db, const Series *series, Span range, SiteTraffic *traffic,
                        GError **error) {
    const Span before = {INSTANT_DAWN, range.start - WEEK + 1};
    const Span after = {range.end, INSTANT_FOREVER};
    return (traffic->is_lit_before || series->first >= range.start ||
            db_series_is_lit(db, series->id, before, &traffic->is_lit_before, error)) &&
           (traffic->is_lit_after || series->last < range.end ||
            db_series_is_lit(db, series->id, after, &traffic->is_lit_after, error));
}

static bool read_cell(Db *db, const Metrics *metrics, const Series *series, guint count, Span range,
                      SiteTraffic *traffic, GError **error) {
    const Timeline *availability = NULL;
    bool ok = read_availability(db, series, count, range, traffic, &availability, error);
    for (const Series *end = series + count; ok && series < end; series++) {
        if (!metric_kind_is_traffic(series->kind)) {
            continue;
        }
        CellSamples cell = {(guint)metrics_find(metrics, series->metric), .cell = series->cell,
                            .availability = availability};
        /* A counter's last interval ends at a reading that may lie in the next block. */
        const Seconds ahead = series->kind == METRIC_COUNTER ? WEEK : 0;
        ok = read_samples(db, series, (Span){range.start, range.end + ahead}, &cell, error) &&
             look_beyond(db, series, range, traffic, error);
        g_array_append_val(traffic->cells, cell);
        traffic->sample_count += cell.samples->len;
        traffic->is_partial |= series->first < range.start || series->last >= range.end;
    }
    return ok;
}

bool site_traffic_read(Db *db, const Metrics *metrics, SiteId site, Span range,
                       SiteTraffic *traffic, GError **error) {
    g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(Series));
    *traffic = (SiteTraffic){.cells = g_array_new(FALSE, FALSE, sizeof(CellSamples)),
                             .availability = g_ptr_array_new_with_free_func(free_availability),
                             .texts = g_string_chunk_new(64)};
    g_array_set_clear_func(traffic->cells, clear_cell);
    bool ok = db_series_read(db, site, all, traffic->texts, error);
    const Series *series = (const Series *)all->data;
    for (guint first = 0, end = 0; ok && first < all->len; first = end) {
        while (end < all->len && g_ascii_strcasecmp(series[end].cell, series[first].cell) == 0) {
            end++;
        }
        ok = read_cell(db, metrics, &series[first], end - first, range, traffic, error);
    }
    traffic->has_cells_and_total = has_cells_and_total(series, all->len);
    return ok;
}

void site_traffic_clear(SiteTraffic *traffic) {
    g_clear_pointer(&traffic->cells, g_array_unref);
    g_clear_pointer(&traffic->availability, g_ptr_array_unref);
    g_clear_pointer(&traffic->texts, g_string_chunk_free);
}

static bool has_traffic_in(const GArray *all, Span span) {
    const Sample *samples = (const Sample *)all->data;
    guint first = 0;
    for (guint end = all->len; first < end;) {
        const guint middle = first + (end - first) / 2;
        if (samples[middle].time < span.start) {
            first = middle + 1;
        } else {
            end = middle;
        }
    }
    while (first < all->len && samples[first].time < span.end && samples[first].value <= 0) {
        first++;
    }
    return first < all->len && samples[first].time < span.end;
}

bool site_traffic_has_other(const SiteTraffic *traffic, int metric, Span span) {
    bool has = false;
    for (guint i = 0; !has && i < traffic->cells->len; i++) {
        const CellSamples *cell = &g_array_index(traffic->cells, CellSamples, i);
        has = (int)cell->metric != metric && has_traffic_in(cell->samples, span);
    }
    return has;
}
