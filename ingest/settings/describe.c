#include "ingest/settings/settings.h"

#include <string.h>

static void describe(GString *text, const char *key, const char *value) {
    if (value == NULL) {
        return;
    }
    /* Headers match whatever their spacing, so one that spans lines can stand on one. */
    g_autofree char *line = g_strdelimit(g_strdup(value), "\n\r\t", ' ');
    const bool needs_quotes = strpbrk(line, "#;") != NULL || strchr("\"' ", line[0]) != NULL;
    g_string_append_printf(text, needs_quotes ? "%s = \"%s\"\n" : "%s = %s\n", key, line);
}

static void describe_column(GString *text, const char *key, RecordKind kind, const char *left,
                            const char *right) {
    g_autofree char *value = g_strdup_printf("%s.%s=%s", record_kind_name(kind), left, right);
    describe(text, key, value);
}

static void describe_seconds(GString *text, const char *key, double seconds) {
    g_autofree char *value = g_strconcat(number_exact(seconds).text, "s", NULL);
    describe(text, key, seconds > 0 ? value : NULL);
}

static void describe_all(GString *text, const char *key, const GPtrArray *values) {
    for (guint i = 0; i < values->len; i++) {
        describe(text, key, g_ptr_array_index(values, i));
    }
}

static void describe_tickets(GString *text, const IngestSettings *settings) {
    for (guint i = 0; settings->planned != NULL && settings->planned[i] != NULL; i++) {
        describe(text, "planned", settings->planned[i]);
    }
    if (settings->planned != NULL && settings->planned[0] == NULL) {
        describe(text, "planned", "");
    }
    describe(text, "depth", settings->measures_depth ? "measured" : NULL);
    describe_all(text, "down", settings->down_words);
    describe_all(text, "up", settings->up_words);
}

static void describe_traffic(GString *text, const IngestSettings *settings) {
    static const char *const PLACES[] = {NULL, "start", "end"};
    describe(text, "wide", settings->wide_metric);
    describe(text, "stamps", PLACES[settings->stamp_place]);
    describe_seconds(text, "interval", (double)settings->interval);
    for (guint i = 0; i < settings->metrics->len; i++) {
        const Metric *metric = metrics_at(settings->metrics, i);
        g_autofree char *value =
            g_strdup_printf("%s=%s:%s", metric->name, metric_kind_name(metric->kind), metric->unit);
        describe(text, "metric", value);
    }
}

char *ingest_settings_describe(const IngestSettings *settings, RecordKind kind, const char *path) {
    static const char *const MARKS[] = {NULL, "point", "comma"};
    GString *text = g_string_new(NULL);
    describe(text, record_kind_name(kind), path);
    describe(text, "sheet", settings->sheet);
    describe(text, "tz", zone_name(settings->zone));
    describe(text, "date-order", date_order_name(settings->date_order));
    describe(text, "decimal", MARKS[settings->decimal_mark]);
    describe(text, "encoding", settings->encoding);
    describe(text, "site-name", settings->site_name);
    for (guint i = 0; i < settings->mappings->len; i++) {
        const Mapping *mapping = &g_array_index(settings->mappings, Mapping, i);
        if (mapping->kind == kind) {
            describe_column(text, "map", kind, role_name(mapping->role), mapping->column);
        }
    }
    for (guint i = 0; i < settings->filters->len; i++) {
        const Filter *filter = &g_array_index(settings->filters, Filter, i);
        if (filter->kind == kind && filter->use <= FILTER_SKIP) {
            describe_column(text, filter_use_name(filter->use), kind, filter->column,
                            filter->pattern);
        } else if (filter->kind == kind) {
            describe(text, filter_use_name(filter->use), filter->text);
        }
    }
    if (kind == KIND_TICKETS || kind == KIND_MAINTENANCE) {
        describe(text, "site-separator", settings->site_separator);
        describe_seconds(text, "duration-unit", settings->duration_unit);
    }
    if (kind == KIND_TICKETS) {
        describe_tickets(text, settings);
    } else if (kind == KIND_TRAFFIC) {
        describe_traffic(text, settings);
    }
    return g_string_free(text, FALSE);
}

char *ingest_settings_value(const char *description, const char *key) {
    g_autofree char *lines = g_strconcat("\n", description, NULL);
    g_autofree char *head = g_strconcat("\n", key, " = ", NULL);
    const char *found = strstr(lines, head);
    const char *value = found != NULL ? found + strlen(head) : NULL;
    return value != NULL ? g_strndup(value, strcspn(value, "\n")) : NULL;
}
