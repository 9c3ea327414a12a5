#include "fit/demand.h"

#include "db/traffic.h"
#include "fit/counter.h"
#include "fit/sampling.h"

#include <string.h>

/* With fewer samples at hand, the step is judged on the whole series. */
enum { ENOUGH_FOR_STEP = 16 };

struct DemandReader {
    Db *db;
    GArray *series; /* of Series */
    GStringChunk *texts;
    GArray *samples; /* of Sample */
    GArray *lengths; /* of Seconds */
};

DemandReader *demand_reader_new(Db *db) {
    DemandReader *reader = g_new(DemandReader, 1);
    *reader = (DemandReader){db, g_array_new(FALSE, FALSE, sizeof(Series)), g_string_chunk_new(256),
                             g_array_new(FALSE, FALSE, sizeof(Sample)),
                             g_array_new(FALSE, FALSE, sizeof(Seconds))};
    return reader;
}

void demand_reader_free(DemandReader *reader) {
    if (reader != NULL) {
        g_array_unref(reader->series);
        g_string_chunk_free(reader->texts);
        g_array_unref(reader->samples);
        g_array_unref(reader->lengths);
        g_free(reader);
    }
}

bool demand_select_site(DemandReader *reader, SiteId site, GError **error) {
    g_string_chunk_clear(reader->texts);
    return db_series_read(reader->db, site, reader->series, reader->texts, error);
}

static const Series *series_at(const DemandReader *reader, guint index) {
    return &g_array_index(reader->series, Series, index);
}

static bool read_timeline(DemandReader *reader, const Series *series, MetricKind kind, Span range,
                          Timeline *timeline, GError **error) {
    GArray *samples = reader->samples;
    /* A counter's last interval ends at a reading that may lie in the next block. */
    range.end += kind == METRIC_COUNTER ? WEEK : 0;
    if (!db_traffic_read(reader->db, series->id, range, samples, error) ||
        (samples->len > 0 && samples->len < ENOUGH_FOR_STEP &&
         !db_traffic_read(reader->db, series->id, SPAN_ALL, samples, error))) {
        return false;
    }
    Seconds *lengths = (Seconds *)g_array_set_size(reader->lengths, samples->len)->data;
    *timeline = (Timeline){(const Sample *)samples->data, lengths, samples->len, kind};
    sampling_lengths(timeline->samples, timeline->count, lengths);
    if (kind == METRIC_COUNTER) {
        timeline->kind = METRIC_VOLUME;
        timeline->count = counter_to_volumes((Sample *)samples->data, lengths, samples->len);
    }
    return true;
}

bool demand_reach(DemandReader *reader, Span *reach, GError **error) {
    *reach = SPAN_NONE;
    for (guint i = 0; i < reader->series->len; i++) {
        const Series *series = series_at(reader, i);
        Timeline tail = {0};
        if (!read_timeline(reader, series, METRIC_LEVEL,
                           (Span){series->last - WEEK, INSTANT_FOREVER}, &tail, error)) {
            return false;
        }
        const Seconds length = tail.count > 0 ? tail.lengths[tail.count - 1] : 0;
        *reach = span_hull(*reach, (Span){series->first, series->last + length});
    }
    return true;
}

bool demand_has_cells_and_total(const DemandReader *reader) {
    for (guint i = 0; i < reader->series->len && series_at(reader, i)->cell[0] == '\0'; i++) {
        const Series *total = series_at(reader, i);
        for (guint k = i + 1; k < reader->series->len; k++) {
            const Series *cell = series_at(reader, k);
            if (strcmp(cell->metric, total->metric) == 0 && cell->first <= total->last &&
                total->first <= cell->last) {
                return true;
            }
        }
    }
    return false;
}

bool demand_fit(DemandReader *reader, const Metric *metric, ProfileRules rules, ProfileFit *fit,
                GError **error) {
    g_autoptr(GArray) cells = g_array_new(FALSE, FALSE, sizeof(ProfileFit));
    for (guint i = 0; i < reader->series->len; i++) {
        Timeline timeline = {0};
        if (strcmp(series_at(reader, i)->metric, metric->name) != 0) {
            continue;
        }
        if (!read_timeline(reader, series_at(reader, i), metric->kind, rules.range, &timeline,
                           error)) {
            return false;
        }

        const ProfileFit cell = profile_fit(timeline, rules);
        g_array_append_val(cells, cell);
    }
    *fit = profile_sum_cells((const ProfileFit *)cells->data, cells->len);
    return true;
}
