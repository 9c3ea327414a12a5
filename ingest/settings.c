#include "ingest/settings.h"

#include "core/text.h"

#include <string.h>

static const char DEFAULT_PLANNED[] =
    "planned|planned outage|planned work|planned maintenance|scheduled maintenance|maintenance";

static void clear_mapping(gpointer mapping) {
    g_free(((Mapping *)mapping)->column);
}

IngestSettings *ingest_settings_new(const char *source, Zone *zone, Instant now) {
    IngestSettings *settings = g_new(IngestSettings, 1);
    *settings = (IngestSettings){.source = g_strdup(source),
                                 .zone = zone,
                                 .mappings = g_array_new(FALSE, FALSE, sizeof(Mapping)),
                                 .metrics = metrics_new(),
                                 .planned = g_strsplit(DEFAULT_PLANNED, "|", 0),
                                 .max_reject_share = 0.05,
                                 .now = now};
    g_array_set_clear_func(settings->mappings, clear_mapping);
    return settings;
}

void ingest_settings_free(IngestSettings *settings) {
    if (settings != NULL) {
        g_free(settings->source);
        zone_free(settings->zone);
        g_array_unref(settings->mappings);
        g_array_unref(settings->metrics);
        g_strfreev(settings->planned);
        g_free(settings->encoding);
        g_free(settings->site_name);
        g_free(settings);
    }
}

bool ingest_settings_map(IngestSettings *settings, const char *text, GError **error) {
    g_auto(GStrv) sides = g_strsplit(text, "=", 2);
    g_auto(GStrv) target = g_strsplit(sides[0] != NULL ? sides[0] : "", ".", 2);
    if (g_strv_length(sides) != 2 || g_strv_length(target) != 2) {
        return error_set(error, ERROR_USAGE,
                         "'%s' is not KIND.ROLE=COLUMN, as in tickets.start=Opened", text);
    }
    Mapping mapping = {0};
    g_strstrip(target[0]);
    while (mapping.kind < KIND_COUNT && strcmp(target[0], record_kind_name(mapping.kind)) != 0) {
        mapping.kind++;
    }
    if (mapping.kind == KIND_COUNT) {
        return error_set(
            error, ERROR_USAGE,
            "'%s' is not a kind of file; use tickets, traffic, sites, maintenance or links",
            target[0]);
    }
    if (!role_from_name(mapping.kind, g_strstrip(target[1]), &mapping.role, error)) {
        return false;
    }
    mapping.column = g_strdup(g_strstrip(sides[1]));
    g_array_append_val(settings->mappings, mapping);
    return true;
}

bool ingest_settings_declare(IngestSettings *settings, const char *text, GError **error) {
    const char *equals = strrchr(text, '=');
    g_autofree char *name = g_strndup(text, equals != NULL ? (size_t)(equals - text) : 0);
    g_auto(Metric) metric = {0};
    if (equals == NULL || !metric_declare(name, equals + 1, &metric) || metric.name[0] == '\0') {
        return error_set(error, ERROR_USAGE,
                         "'%s' is not NAME=KIND[:UNIT] with a kind of volume, level or counter, as "
                         "in dl=volume:GB",
                         text);
    }
    const int earlier = metrics_find(settings->metrics, metric.name);
    if (earlier >= 0) {
        g_array_remove_index(settings->metrics, (guint)earlier);
    }
    metrics_add(settings->metrics, metric.name, metric.kind, metric.unit);
    return true;
}

void ingest_settings_add_planned(IngestSettings *settings, const char *value) {
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    if (settings->is_planned_given) {
        g_strv_builder_addv(builder, (const char **)settings->planned);
    }
    g_autofree char *key = text_key(value);
    if (key[0] != '\0') {
        g_strv_builder_add(builder, key);
    }
    g_strfreev(settings->planned);
    settings->planned = g_strv_builder_end(builder);
    settings->is_planned_given = true;
}

static void describe(GString *text, const char *key, const char *value) {
    if (value != NULL) {
        g_string_append_printf(text, "%s = %s\n", key, value);
    }
}

char *ingest_settings_describe(const IngestSettings *settings, RecordKind kind) {
    static const char *const MARKS[] = {NULL, "point", "comma"};
    GString *text = g_string_new(NULL);
    describe(text, "tz", zone_name(settings->zone));
    describe(text, "date-order", date_order_name(settings->date_order));
    describe(text, "decimal", MARKS[settings->decimal_mark]);
    describe(text, "encoding", settings->encoding);
    describe(text, "site-name", settings->site_name);
    for (guint i = 0; i < settings->mappings->len; i++) {
        const Mapping *mapping = &g_array_index(settings->mappings, Mapping, i);
        if (mapping->kind == kind) {
            g_string_append_printf(text, "map = %s.%s=%s\n", record_kind_name(kind),
                                   role_name(mapping->role), mapping->column);
        }
    }
    for (guint i = 0; kind == KIND_TRAFFIC && i < settings->metrics->len; i++) {
        const Metric *metric = metrics_at(settings->metrics, i);
        g_string_append_printf(text, "metric = %s=%s:%s\n", metric->name,
                               metric_kind_name(metric->kind), metric->unit);
    }
    if (kind == KIND_TICKETS) {
        for (guint i = 0; settings->is_planned_given && settings->planned[i] != NULL; i++) {
            describe(text, "planned", settings->planned[i]);
        }
        if (settings->duration_unit > 0) {
            g_string_append_printf(text, "duration-unit = %ss\n",
                                   number_exact(settings->duration_unit).text);
        }
    }
    return g_string_free(text, FALSE);
}
