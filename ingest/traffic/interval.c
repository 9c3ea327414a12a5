#include "ingest/traffic/interval.h"

#include "core/duration.h"
#include "core/text.h"
#include "ingest/rows/fields.h"

/* Enough to see whether sites share one step, in bounded memory. */
enum { MOST_SERIES_SEEN = 64, MOST_TIMES_SEEN = 100000, STEADY_RUN = 6 };

static bool are_at_end(const FilePlan *plan) {
    const Column *time = &plan->columns.roles[ROLE_TIME];
    const char *clock = time->count == 2 ? plan->columns.header->cells[time->parts[1]] : NULL;
    g_autofree char *headers =
        g_strjoin(" ", columns_header(&plan->columns, ROLE_TIME), clock, NULL);
    g_autofree char *slug = text_slug(headers);
    const StampPlace place = plan->settings->stamp_place;
    return !plan->conventions.has_ranges &&
           (place == STAMPS_BY_HEADER ? text_slug_has(slug, "end|ending|endtime|periodend") ||
                                            plan->conventions.length.source == LENGTH_FROM_BEGIN
                                      : place == STAMPS_AT_END);
}

static bool see_row(Fields *fields, GHashTable *series, GError **error) {
    g_autofree char *key =
        g_strconcat(field_raw(fields, ROLE_SITE), "\r", field_raw(fields, ROLE_CELL), NULL);
    GArray *times = g_hash_table_lookup(series, key);
    if (times == NULL && g_hash_table_size(series) < MOST_SERIES_SEEN) {
        times = g_array_new(FALSE, FALSE, sizeof(Instant));
        g_hash_table_insert(series, g_steal_pointer(&key), times);
    }
    if (times == NULL || times->len == MOST_TIMES_SEEN) {
        return true;
    }
    Readings time = {0};
    g_autoptr(GError) fault = NULL;
    if (field_time(fields, ROLE_TIME, &time, &fault)) {
        g_array_append_val(times, time.earlier);
    } else if (!error_is(fault, ERROR_ROW)) {
        g_propagate_error(error, g_steal_pointer(&fault));
        return false;
    }
    return true;
}

static int ascending(gconstpointer left, gconstpointer right) {
    const int64_t lead = *(const int64_t *)left - *(const int64_t *)right;
    return (lead > 0) - (lead < 0);
}

static bool is_like(Seconds gap, Seconds step) {
    return ABS(gap - step) <= step / 20;
}

/* Adds the gaps between one series' times to `gaps`, and each step that it keeps up to `steps`. */
static void add_gaps(GArray *times, GArray *gaps, GArray *steps) {
    g_array_sort(times, ascending);
    Seconds last = 0;
    guint run = 0;
    for (guint i = 1; i < times->len; i++) {
        const Seconds gap = g_array_index(times, Instant, i) - g_array_index(times, Instant, i - 1);
        if (gap > 0) {
            g_array_append_val(gaps, gap);
            run = is_like(gap, last) ? run + 1 : 1;
            last = gap;
            g_array_append_vals(steps, &gap, run == STEADY_RUN ? 1 : 0);
        }
    }
}

/* The median gap, if no series keeps up another; else 0. */
static Seconds common_step(GHashTable *series) {
    g_autoptr(GArray) gaps = g_array_new(FALSE, FALSE, sizeof(Seconds));
    g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(Seconds));
    GHashTableIter each;
    g_hash_table_iter_init(&each, series);
    for (gpointer times = NULL; g_hash_table_iter_next(&each, NULL, &times);) {
        add_gaps(times, gaps, steps);
    }
    g_array_sort(gaps, ascending);
    const Seconds median = gaps->len > 0 ? g_array_index(gaps, Seconds, (gaps->len - 1) / 2) : 0;
    for (guint i = 0; i < steps->len; i++) {
        if (!is_like(g_array_index(steps, Seconds, i), median)) {
            return 0;
        }
    }
    /* Months have no one length. */
    return median <= WEEK ? median : 0;
}

static void free_times(gpointer times) {
    g_array_unref(times);
}

static bool measure(Fields *fields, Table *table, Seconds *interval, GError **error) {
    g_autoptr(GHashTable) series =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_times);
    ReadResult result = READ_ROW;
    while ((result = table_next(table, &fields->row, error)) == READ_ROW) {
        if (!see_row(fields, series, error)) {
            return false;
        }
    }
    *interval = common_step(series);
    return result == READ_END && table_rewind(table, error) &&
           (*interval > 0 ||
            error_set(error, ERROR_INPUT,
                      "its times mark the end of each interval, but it shows no "
                      "one step; say --interval, such as 15min, or --stamps start"));
}

bool interval_find(Fields *fields, Notices *notices, Table *table, Seconds *interval,
                   GError **error) {
    *interval = 0;
    if (!are_at_end(fields->plan)) {
        return true;
    }
    *interval = fields->plan->settings->interval;
    *interval = *interval > 0 ? *interval : fields->plan->conventions.length.usual;
    if (*interval == 0 && !measure(fields, table, interval, error)) {
        return false;
    }
    notices_add(notices, SEVERITY_NOTE, "stamps_at_end",
                "took each time as the end of %s; --stamps and --interval change that.",
                duration_format(to_hours(*interval)).text);
    return true;
}
