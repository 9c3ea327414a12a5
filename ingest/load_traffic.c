#include "db/series.h"
#include "ingest/fields.h"
#include "ingest/interval.h"
#include "ingest/limits.h"
#include "ingest/loaders.h"
#include "ingest/sample_buffer.h"
#include "ingest/site_aliases.h"
#include "ingest/traffic_plan.h"

#include <math.h>
#include <string.h>

/* 24 MB of samples: about seven weeks of 660 sites, so that few blocks are written twice. */
enum { SAMPLE_BUDGET = 1500000 };

typedef struct {
    Load *load;
    SampleBuffer *buffer;
    const TrafficPlan *plan;
    double *amounts;
    GHashTable *queues;    /* for each site and cell as spelt, an array with a queue a column */
    GHashTable *seen_once; /* sites and cells with their times in the hour that autumn repeats */
    GString *key;
    GString *last_stamp; /* rows often share their time with the row before */
    Readings last_time;
    int64_t forward_lead; /* of steps forward in time over steps back, until autumn's change */
} Traffic;

static void traffic_clear(Traffic *traffic) {
    sample_buffer_free(traffic->buffer);
    g_free(traffic->amounts);
    g_hash_table_unref(traffic->queues);
    g_hash_table_unref(traffic->seen_once);
    g_string_free(traffic->key, TRUE);
    g_string_free(traffic->last_stamp, TRUE);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Traffic, traffic_clear)

static Traffic traffic_new(Load *load, const TrafficPlan *plan) {
    return (Traffic){.load = load,
                     .buffer = sample_buffer_new(load->db, load->import.id, SAMPLE_BUDGET),
                     .plan = plan,
                     .amounts = g_new0(double, plan->count),
                     .queues = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
                     .seen_once = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                     .key = g_string_new(NULL),
                     .last_stamp = g_string_new(NULL)};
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
    if (traffic->last_stamp->len > 0 && g_hash_table_size(traffic->seen_once) == 0) {
        traffic->forward_lead += time.earlier > traffic->last_time.earlier ? 1 : -1;
    }
    traffic->last_time = time;
    g_string_assign(traffic->last_stamp, stamp);
    return true;
}

static SampleQueue *find_queue(Traffic *traffic, const TrafficColumn *column, GError **fault) {
    Load *load = traffic->load;
    const char *name = column->site;
    SiteId site = 0;
    SeriesId series = 0;
    return (name != NULL || field_site_name(load, &name, fault)) &&
                   field_intern_site(load, name, &site, fault) &&
                   db_series_intern(load->db, site, field_text(load, ROLE_CELL), column->metric,
                                    &series, fault)
               ? sample_buffer_queue(traffic->buffer, series, column->trend)
               : NULL;
}

static bool check_room(Traffic *traffic, const char *key, GError **error) {
    const size_t cells = g_hash_table_size(traffic->queues) + 1;
    if (cells > MOST_CELLS || cells * traffic->plan->count > MOST_SERIES) {
        return error_set(error, ERROR_INPUT,
                         "it is over the limit of %d cells, or of %d cells times metrics; check "
                         "--map traffic.cell, or choose metrics with --map traffic.value=COLUMN",
                         MOST_CELLS, MOST_SERIES);
    }
    return field_hold_name(traffic->load, key, error);
}

static SampleQueue **add_queues(Traffic *traffic, const char *key, GError **fault) {
    if (!check_room(traffic, key, fault)) {
        return NULL;
    }
    g_autofree SampleQueue **queues = g_new(SampleQueue *, traffic->plan->count);
    for (size_t i = 0; i < traffic->plan->count; i++) {
        if ((queues[i] = find_queue(traffic, &traffic->plan->columns[i], fault)) == NULL) {
            return NULL;
        }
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

/* Of two rows with a time that autumn repeats, the first is from before the change, unless the
 * newest rows come first. */
static Instant choose_time(Traffic *traffic, const char *key) {
    const Readings time = traffic->last_time;
    if (time.earlier == time.later) {
        return time.earlier;
    }
    char *sighting = g_strdup_printf("%" G_GINT64_FORMAT " %s", time.earlier, key);
    const bool is_first = g_hash_table_add(traffic->seen_once, sighting);
    return is_first == (traffic->forward_lead >= 0) ? time.earlier : time.later;
}

static void show(Load *load, const TrafficColumn *column, Sample sample) {
    const TimeText time = inspection_time(load->settings->zone, sample.time, "");
    const NumberText value = number_exact(sample.value);
    const char *site = load->only_site != NULL ? load->only_site : field_raw(load, ROLE_SITE);
    const char *const cells[] = {time.text, column->site != NULL ? column->site : site,
                                 field_text(load, ROLE_CELL), column->name,
                                 isnan(sample.value) ? "missing" : value.text};
    inspection_add_row(load->inspection, load->row.line, "time,site,cell,metric,value", cells);
}

static bool load_samples(Traffic *traffic, GError **fault) {
    Load *load = traffic->load;
    if (!read_time(traffic, fault)) {
        return false;
    }
    for (size_t i = 0; i < traffic->plan->count; i++) {
        if (!field_amount(load, *columns_value(&load->columns, i), &traffic->amounts[i], fault)) {
            return false;
        }
    }
    const char *key = series_key(traffic);
    SampleQueue **queues = g_hash_table_lookup(traffic->queues, key);
    if (queues == NULL && (queues = add_queues(traffic, key, fault)) == NULL) {
        return false;
    }
    const Instant stamp = choose_time(traffic, key);
    const Instant start = interval_start(traffic->plan->interval, load->settings->zone, stamp);
    load->import.span = span_hull(load->import.span, (Span){start, stamp});
    for (size_t i = 0; i < traffic->plan->count; i++) {
        const Sample sample = {traffic->plan->columns[i].is_counter ? stamp : start,
                               traffic->amounts[i]};
        if (inspection_wants_row(load->inspection)) {
            show(load, &traffic->plan->columns[i], sample);
        }
        if (!isnan(sample.value) && !sample_buffer_add(traffic->buffer, queues[i], sample, fault)) {
            return false;
        }
    }
    return true;
}

static void warn_of_clashes(const Traffic *traffic) {
    const int64_t clashes = sample_buffer_clashes(traffic->buffer);
    const int64_t samples = traffic->load->import.rows * (int64_t)traffic->plan->count;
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
    if (!columns_require(&load->columns, KIND_TRAFFIC, ROLE_TIME, error)) {
        return false;
    }
    if (load->columns.values->len == 0) {
        /* A header with no rows is a night with nothing to export. */
        const ReadResult first = load_next(load, error);
        return first == READ_END ||
               (first == READ_ROW &&
                columns_require(&load->columns, KIND_TRAFFIC, ROLE_VALUE, error));
    }
    g_auto(TrafficPlan) plan = {0};
    ReadResult result = traffic_plan_make(load, &plan, error) ? READ_ROW : READ_FAILED;
    g_auto(Traffic) traffic = traffic_new(load, &plan);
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
    traffic_plan_warn_of_counters(load, &plan);
    return site_aliases_warn_of_overlaps(load, error);
}
