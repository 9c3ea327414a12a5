#include "db/series.h"
#include "ingest/fields.h"
#include "ingest/loaders.h"
#include "ingest/sample_buffer.h"

#include <math.h>
#include <string.h>

/* 24 MB of samples: about seven weeks of 660 sites, so that few blocks are written twice. */
enum { SAMPLE_BUDGET = 1500000 };

typedef struct {
    Load *load;
    SampleBuffer *buffer;
    size_t metric_count;
    MetricId *metrics;
    double *amounts;
    GHashTable *queues;    /* for each site and cell as spelt, an array with a queue a metric */
    GHashTable *seen_once; /* sites and cells with their times in the hour that autumn repeats */
    GString *key;
    GString *last_stamp; /* rows often share their time with the row before */
    Readings last_time;
} Traffic;

static void traffic_clear(Traffic *traffic) {
    sample_buffer_free(traffic->buffer);
    g_free(traffic->metrics);
    g_free(traffic->amounts);
    g_hash_table_unref(traffic->queues);
    g_hash_table_unref(traffic->seen_once);
    g_string_free(traffic->key, TRUE);
    g_string_free(traffic->last_stamp, TRUE);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Traffic, traffic_clear)

static Traffic traffic_new(Load *load) {
    const size_t count = load->columns.values->len;
    return (Traffic){.load = load,
                     .buffer = sample_buffer_new(load->db, load->import.id, SAMPLE_BUDGET),
                     .metric_count = count,
                     .metrics = g_new0(MetricId, count),
                     .amounts = g_new0(double, count),
                     .queues = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
                     .seen_once = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                     .key = g_string_new(NULL),
                     .last_stamp = g_string_new(NULL)};
}

/* A declaration wins, then the header's unit, then the unit that the cells show. */
static bool describe_metric(const Load *load, const ValueColumn *column, Metric *metric) {
    const bool is_in_header =
        metric_from_header(load->columns.header->cells[column->index], metric);
    const int declared = metrics_find(load->settings->metrics, metric->name);
    if (declared >= 0) {
        const Metric *given = metrics_at(load->settings->metrics, (guint)declared);
        metric->kind = given->kind;
        g_free(metric->unit);
        metric->unit = g_strdup(given->unit);
    }
    const bool is_declared = is_in_header || declared >= 0;
    if (metric->unit[0] == '\0' && column->unit != NULL) {
        metric->kind = is_declared ? metric->kind : unit_kind(column->unit);
        g_free(metric->unit);
        metric->unit = g_strdup(column->unit->name);
    }
    return is_declared;
}

static bool register_metric(Traffic *traffic, size_t index, GString *statement, GError **error) {
    const Load *load = traffic->load;
    ValueColumn *column = columns_value(&load->columns, index);
    g_auto(Metric) metric = {0};
    const bool is_declared = describe_metric(load, column, &metric);
    if (!db_metric_intern(load->db, &metric, is_declared ? load->settings->source : NULL,
                          &traffic->metrics[index], error)) {
        return false;
    }
    /* Cells with a unit of their own are brought to the metric's. */
    const Unit *stated = unit_find(row_cell(table_units(load->table), column->index));
    column->unit = unit_find(metric.unit);
    if (stated != NULL && stated != column->unit) {
        return error_set(error, ERROR_INPUT,
                         "its row of units has %s in %s, but the metric is in %s; "
                         "say --metric %s=%s:%s",
                         metric.name, stated->name, metric.unit, metric.name,
                         metric_kind_name(unit_kind(stated)), stated->name);
    }
    for (size_t i = 0; i < index; i++) {
        if (traffic->metrics[i] == traffic->metrics[index]) {
            return error_set(error, ERROR_INPUT,
                             "two columns would both be the metric %s; rename one, or choose "
                             "with --map traffic.value=COLUMN",
                             metric.name);
        }
    }
    if (!is_declared) {
        g_string_append_printf(statement, "%s%s as a %s%s%s", statement->len > 0 ? ", " : "",
                               metric.name, metric_kind_name(metric.kind),
                               metric.unit[0] != '\0' ? " in " : "", metric.unit);
    }
    return true;
}

static bool register_metrics(Traffic *traffic, GError **error) {
    g_autoptr(GString) statement = g_string_new(NULL);
    for (size_t i = 0; i < traffic->metric_count; i++) {
        if (!register_metric(traffic, i, statement, error)) {
            return false;
        }
    }
    if (statement->len > 0) {
        notices_add(traffic->load->notices, SEVERITY_NOTE, "metric_guessed",
                    "read %s; --metric NAME=KIND:UNIT changes that.", statement->str);
    }
    return true;
}

static bool read_time(Traffic *traffic, GError **fault) {
    const char *stamp = field_raw(traffic->load, ROLE_TIME);
    if (stamp[0] != '\0' && strcmp(stamp, traffic->last_stamp->str) == 0) {
        return true;
    }
    Readings time = {0};
    if (!field_time(traffic->load, ROLE_TIME, &time, fault)) {
        return false;
    }
    traffic->last_time = time;
    g_string_assign(traffic->last_stamp, stamp);
    return true;
}

static SampleQueue **add_queues(Traffic *traffic, const char *key, GError **fault) {
    Load *load = traffic->load;
    const char *name = NULL;
    SiteId site = 0;
    if (!field_site_name(load, &name, fault) || !field_intern_site(load, name, &site, fault)) {
        return NULL;
    }
    g_autofree SampleQueue **queues = g_new(SampleQueue *, traffic->metric_count);
    for (size_t i = 0; i < traffic->metric_count; i++) {
        SeriesId series = 0;
        if (!db_series_intern(load->db, site, field_text(load, ROLE_CELL), traffic->metrics[i],
                              &series, fault)) {
            return NULL;
        }
        queues[i] = sample_buffer_queue(traffic->buffer, series);
    }
    g_hash_table_insert(traffic->queues, g_strdup(key), queues);
    return g_steal_pointer(&queues);
}

static const char *series_key(Traffic *traffic) {
    const char *site = field_raw(traffic->load, ROLE_SITE);
    if (!columns_have(&traffic->load->columns, ROLE_CELL)) {
        return site;
    }
    g_string_assign(traffic->key, site);
    g_string_append_c(traffic->key, '\r'); /* which no cell holds */
    return g_string_append(traffic->key, field_raw(traffic->load, ROLE_CELL))->str;
}

/* Of two rows with a time that autumn repeats, the first is from before the change. */
static Instant choose_time(Traffic *traffic, const char *key) {
    const Readings time = traffic->last_time;
    if (time.earlier == time.later) {
        return time.earlier;
    }
    char *sighting = g_strdup_printf("%" G_GINT64_FORMAT " %s", time.earlier, key);
    return g_hash_table_add(traffic->seen_once, sighting) ? time.earlier : time.later;
}

static bool load_samples(Traffic *traffic, GError **fault) {
    Load *load = traffic->load;
    if (!read_time(traffic, fault)) {
        return false;
    }
    for (size_t i = 0; i < traffic->metric_count; i++) {
        if (!field_amount(load, *columns_value(&load->columns, i), &traffic->amounts[i], fault)) {
            return false;
        }
    }
    const char *key = series_key(traffic);
    SampleQueue **queues = g_hash_table_lookup(traffic->queues, key);
    if (queues == NULL && (queues = add_queues(traffic, key, fault)) == NULL) {
        return false;
    }
    const Instant time = choose_time(traffic, key);
    load->import.span = span_hull(load->import.span, (Span){time, time});
    for (size_t i = 0; i < traffic->metric_count; i++) {
        const Sample sample = {time, traffic->amounts[i]};
        if (!isnan(sample.value) && !sample_buffer_add(traffic->buffer, queues[i], sample, fault)) {
            return false;
        }
    }
    return true;
}

static void warn_of_clashes(const Traffic *traffic) {
    const int64_t clashes = sample_buffer_clashes(traffic->buffer);
    const int64_t samples = traffic->load->import.rows * (int64_t)traffic->metric_count;
    if (clashes > 0) {
        notices_add(traffic->load->notices,
                    clashes > samples / 20 ? SEVERITY_SERIOUS : SEVERITY_WARNING,
                    "repeated_samples",
                    "%s of its samples repeat a site and time with another value, and only the "
                    "last counts. If rows are of several sites or cells, say --map "
                    "traffic.site=COLUMN or traffic.cell=COLUMN; if clocks went back, say --tz.",
                    number_count(clashes).text);
    }
}

bool load_traffic(Load *load, GError **error) {
    if (!columns_require(&load->columns, KIND_TRAFFIC, ROLE_TIME, error) ||
        !field_name_only_site(load, error)) {
        return false;
    }
    if (load->columns.values->len == 0) {
        /* A header with no rows is a night with nothing to export. */
        const ReadResult first = load_next(load, error);
        return first == READ_END ||
               (first == READ_ROW &&
                columns_require(&load->columns, KIND_TRAFFIC, ROLE_VALUE, error));
    }
    g_auto(Traffic) traffic = traffic_new(load);
    ReadResult result = register_metrics(&traffic, error) ? READ_ROW : READ_FAILED;
    while (result == READ_ROW && (result = load_next(load, error)) == READ_ROW) {
        GError *fault = NULL;
        if (!load_samples(&traffic, &fault) && !load_reject(load, fault, error)) {
            return false;
        }
    }
    if (result == READ_FAILED || !sample_buffer_flush(traffic.buffer, error)) {
        return false;
    }
    warn_of_clashes(&traffic);
    return true;
}
