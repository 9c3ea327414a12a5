#include "ingest/traffic/samples.h"

#include "ingest/limits.h"
#include "ingest/traffic/interval.h"

#include <math.h>
#include <string.h>

/* Only rows in no order, or very many series, ever fill it. */
enum { BUFFER_BYTES = 96000000 };

void traffic_clear(Traffic *traffic) {
    sample_buffer_free(traffic->buffer);
    lengths_clear(&traffic->lengths);
    g_free(traffic->amounts);
    g_free(traffic->first_bad_cell);
    g_hash_table_unref(traffic->outlets);
    g_hash_table_unref(traffic->seen_once);
    g_string_free(traffic->key, TRUE);
    g_string_free(traffic->last_stamp, TRUE);
}

Traffic traffic_new(const FilePlan *plan, const FileMetrics *metrics, Rows *rows, Intake *intake) {
    bool has_counters = false;
    for (size_t i = 0; i < metrics->count; i++) {
        has_counters |= metrics->columns[i].is_counter;
    }
    return (Traffic){.plan = plan,
                     .rows = rows,
                     .intake = intake,
                     .lengths = lengths_new(plan, table_first(rows->table), intake),
                     .has_counters = has_counters,
                     .last_time = INSTANT_DAWN,
                     .buffer = sample_buffer_new(intake->db, intake->import, BUFFER_BYTES),
                     .metrics = metrics,
                     .amounts = g_new0(double, metrics->count),
                     .outlets = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free),
                     .seen_once = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                     .key = g_string_new(NULL),
                     .last_stamp = g_string_new(NULL)};
}

static bool read_time(Traffic *traffic, GError **fault) {
    const char *stamp = field_raw(&traffic->rows->fields, ROLE_TIME);
    if (stamp[0] != '\0' && strcmp(stamp, traffic->last_stamp->str) == 0) {
        return true;
    }
    Readings time = {0};
    if (!field_time(&traffic->rows->fields, ROLE_TIME, &time, fault)) {
        return false;
    }
    traffic->stamp_time = time;
    g_string_assign(traffic->last_stamp, stamp);
    return true;
}

static bool find_series(Traffic *traffic, const TrafficColumn *column, SampleTarget *target,
                        GError **fault) {
    const char *name = column->site;
    SiteId site = 0;
    target->climbs = column->climbs;
    return (name != NULL || field_site_name(&traffic->rows->fields, &name, fault)) &&
           intake_site(traffic->plan, traffic->intake, name, &site, fault) &&
           db_series_intern(traffic->intake->db, site,
                            field_text(&traffic->rows->fields, ROLE_CELL), column->metric,
                            &target->series, fault);
}

static bool check_room(Traffic *traffic, const char *key, GError **error) {
    const size_t cells = g_hash_table_size(traffic->outlets) + 1;
    if (cells > MOST_CELLS || cells * traffic->metrics->count > MOST_SERIES) {
        return error_set(error, ERROR_INPUT,
                         "it is over the limit of %d cells, or of %d cells times metrics; check "
                         "--map traffic.cell, or choose metrics with --map traffic.value=COLUMN",
                         MOST_CELLS, MOST_SERIES);
    }
    return intake_hold_name(traffic->intake, key, error);
}

static Outlet *add_outlet(Traffic *traffic, const char *key, GError **fault) {
    if (!check_room(traffic, key, fault)) {
        return NULL;
    }
    const size_t count = traffic->metrics->count;
    g_autofree SampleTarget *targets = g_new(SampleTarget, count);
    for (size_t i = 0; i < count; i++) {
        if (!find_series(traffic, &traffic->metrics->columns[i], &targets[i], fault)) {
            return NULL;
        }
    }
    const size_t queues = traffic->has_counters ? count : 1;
    /* The key lies right behind, where it is already in the cache. */
    const size_t size = sizeof(Outlet) + queues * sizeof(SampleQueue *);
    const size_t length = strlen(key);
    g_autofree Outlet *outlet = g_malloc(size + length + 1);
    char *own_key = memcpy((char *)outlet + size, key, length + 1);
    *outlet = (Outlet){outlet, own_key, length};
    for (size_t i = 0; i < queues; i++) {
        outlet->queues[i] =
            sample_buffer_queue(traffic->buffer, &targets[i], count / queues, fault);
        if (outlet->queues[i] == NULL) {
            return NULL;
        }
    }
    g_hash_table_insert(traffic->outlets, own_key, outlet);
    return g_steal_pointer(&outlet);
}

Outlet *traffic_find_outlet(Traffic *traffic, const char *key, size_t length) {
    Outlet *last = traffic->last_outlet;
    Outlet *outlet = last != NULL ? last->next : NULL;
    if (outlet == NULL || outlet->key_length != length || memcmp(outlet->key, key, length) != 0) {
        outlet = g_hash_table_lookup(traffic->outlets, key);
        if (last != NULL && outlet != NULL) {
            last->next = outlet;
        }
    }
    traffic->last_outlet = outlet;
    return outlet;
}

static const char *series_key(Traffic *traffic) {
    const char *site = field_raw(&traffic->rows->fields, ROLE_SITE);
    if (!columns_have(&traffic->plan->columns, ROLE_CELL)) {
        return site;
    }
    g_string_assign(traffic->key, site);
    g_string_append_c(traffic->key, '\r'); /* which no cell holds */
    return g_string_append(traffic->key, field_raw(&traffic->rows->fields, ROLE_CELL))->str;
}

/* 1 forward in time, -1 back, and 0 where there is nothing to tell. */
static int direction_to(const Traffic *traffic, Instant time) {
    if (time == traffic->last_time || traffic->last_time == INSTANT_DAWN ||
        traffic->has_met_autumn) {
        return 0;
    }
    return time > traffic->last_time ? 1 : -1;
}

/* Of two rows with a time that autumn repeats, the first is from before the change, unless the
 * newest rows come first. */
static Instant choose_time(Traffic *traffic, const char *key) {
    const Readings time = traffic->stamp_time;
    if (time.earlier == time.later) {
        return time.earlier;
    }
    traffic->forward_lead += direction_to(traffic, time.earlier);
    traffic->has_met_autumn = true;
    char *sighting = g_strdup_printf("%" G_GINT64_FORMAT " %s", time.earlier, key);
    const bool is_first = g_hash_table_add(traffic->seen_once, sighting);
    return is_first == (traffic->forward_lead >= 0) ? time.earlier : time.later;
}

static void show(Traffic *traffic, const TrafficColumn *column, Sample sample) {
    const TimeText time = inspection_time(traffic->plan->settings->zone, sample.time, "");
    const NumberText value = number_exact(sample.value);
    const char *site = traffic->plan->only_site != NULL
                           ? traffic->plan->only_site
                           : field_raw(&traffic->rows->fields, ROLE_SITE);
    const char *const cells[] = {time.text, column->site != NULL ? column->site : site,
                                 field_text(&traffic->rows->fields, ROLE_CELL), column->name,
                                 isnan(sample.value) ? "missing" : value.text};
    inspection_add_row(traffic->intake->inspection, traffic->rows->fields.row.line,
                       "time,site,cell,metric,value", cells);
}

static inline bool add_row(Traffic *traffic, SampleQueue *const *queues, Instant stamp,
                           Instant start, const double *amounts, GError **error) {
    const FileMetrics *metrics = traffic->metrics;
    if (stamp != traffic->last_time) {
        traffic->forward_lead += direction_to(traffic, stamp);
        if (traffic->lengths.has_only_dates && traffic->last_time != INSTANT_DAWN) {
            lengths_see_step(&traffic->lengths, stamp - traffic->last_time);
        }
        traffic->last_time = stamp;
        traffic->intake->span.start = MIN(traffic->intake->span.start, start);
        traffic->intake->span.end =
            MAX(traffic->intake->span.end, traffic->has_counters ? stamp : start);
    }
    if (!traffic->has_counters) {
        return sample_buffer_add(traffic->buffer, queues[0], start, amounts, error);
    }
    bool ok = true;
    for (size_t i = 0; ok && i < metrics->count; i++) {
        ok = sample_buffer_add(traffic->buffer, queues[i],
                               metrics->columns[i].is_counter ? stamp : start, &amounts[i], error);
    }
    return ok;
}

bool traffic_add(Traffic *traffic, SampleQueue *const *queues, Instant stamp, const double *amounts,
                 GError **error) {
    const Instant start =
        interval_start(traffic->metrics->interval, traffic->plan->settings->zone, stamp);
    return add_row(traffic, queues, stamp, start, amounts, error);
}

static bool add_current_row(Traffic *traffic, SampleQueue *const *queues, Instant stamp,
                            GError **error) {
    const FileMetrics *metrics = traffic->metrics;
    const Seconds length = lengths_of_row(&traffic->lengths, &traffic->rows->fields, stamp);
    const bool is_odd = length != traffic->lengths.usual;
    const Instant start =
        interval_start(is_odd && metrics->interval > 0 ? length : metrics->interval,
                       traffic->plan->settings->zone, stamp);
    for (size_t i = 0; i < metrics->count && inspection_wants_row(traffic->intake->inspection);
         i++) {
        const TrafficColumn *column = &metrics->columns[i];
        show(traffic, column, (Sample){column->is_counter ? stamp : start, traffic->amounts[i]});
    }
    if (is_odd) {
        traffic->intake->span = span_hull(traffic->intake->span, (Span){start, start});
    }
    return (!is_odd || lengths_add_odd(&traffic->lengths, sample_queue_series(queues[0]),
                                       (Span){start, start + length}, error)) &&
           add_row(traffic, queues, stamp, start, traffic->amounts, error);
}

static bool read_amount(Traffic *traffic, const TrafficColumn *column, double *amount,
                        GError **fault) {
    g_autoptr(GError) cause = NULL;
    if (field_amount(&traffic->rows->fields, column->value, amount, &cause)) {
        return true;
    }
    if (!column->is_spare || !error_is(cause, ERROR_ROW)) {
        g_propagate_error(fault, g_steal_pointer(&cause));
        return false;
    }
    if (traffic->bad_cells++ == 0) {
        traffic->first_bad_cell = g_strdup_printf(
            "line %" G_GINT64_FORMAT ", column '%s': %s", traffic->rows->fields.row.line,
            traffic->rows->fields.faulty_column, cause->message);
    }
    *amount = NAN;
    return true;
}

static bool load_samples(Traffic *traffic, GError **fault) {
    if (!read_time(traffic, fault)) {
        return false;
    }
    for (size_t i = 0; i < traffic->metrics->count; i++) {
        if (!read_amount(traffic, &traffic->metrics->columns[i], &traffic->amounts[i], fault)) {
            return false;
        }
    }
    const char *key = series_key(traffic);
    const Outlet *outlet = traffic_find_outlet(traffic, key, strlen(key));
    if (outlet == NULL && (outlet = add_outlet(traffic, key, fault)) == NULL) {
        return false;
    }
    return add_current_row(traffic, outlet->queues, choose_time(traffic, key), fault);
}

bool traffic_load_row(Traffic *traffic, GError **error) {
    GError *fault = NULL;
    return load_samples(traffic, &fault) || rows_reject(traffic->rows, fault, error);
}
