#include "ingest/settings/settings.h"

#include "core/text.h"

#include <string.h>

const char *filter_use_name(FilterUse use) {
    static const char *const NAMES[FILTER_USES] = {"only", "skip", "depth", "excuse", "by"};
    return NAMES[use];
}

bool depth_parse(const char *text, double *depth) {
    const bool is_percent = g_str_has_suffix(text, "%");
    g_autofree char *number =
        g_strstrip(g_strdelimit(g_strndup(text, strlen(text) - is_percent), ",", '.'));
    const bool is_number = number_parse(number, DECIMAL_POINT, depth);
    *depth /= is_percent ? 100 : 1;
    return is_number && *depth >= 0 && *depth <= 1;
}

static void clear_mapping(gpointer mapping) {
    g_free(((Mapping *)mapping)->column);
}

static void clear_filter(gpointer filter) {
    g_free(((Filter *)filter)->column);
    g_free(((Filter *)filter)->pattern);
    g_free(((Filter *)filter)->text);
}

IngestSettings *ingest_settings_new(const char *source, Zone *zone, Instant now) {
    IngestSettings *settings = g_new(IngestSettings, 1);
    *settings = (IngestSettings){.source = g_strdup(source),
                                 .zone = zone,
                                 .mappings = g_array_new(FALSE, FALSE, sizeof(Mapping)),
                                 .metrics = metrics_new(),
                                 .max_reject_share = 0.05,
                                 .now = now,
                                 .filters = g_array_new(FALSE, FALSE, sizeof(Filter)),
                                 .down_words = g_ptr_array_new_with_free_func(g_free),
                                 .up_words = g_ptr_array_new_with_free_func(g_free)};
    g_array_set_clear_func(settings->filters, clear_filter);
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
        g_array_unref(settings->filters);
        g_ptr_array_unref(settings->down_words);
        g_ptr_array_unref(settings->up_words);
        g_free(settings->sheet);
        g_free(settings->wide_metric);
        g_free(settings->site_separator);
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
                         "in dl=volume:GB, or of availability or downtime, in %% or a unit of time",
                         text);
    }
    const int earlier = metrics_find(settings->metrics, metric.name);
    if (earlier >= 0) {
        g_array_remove_index(settings->metrics, (guint)earlier);
    }
    metrics_add(settings->metrics, metric.name, metric.kind, metric.unit);
    return true;
}

bool ingest_settings_filter(IngestSettings *settings, const char *text, FilterUse use,
                            GError **error) {
    Filter filter = {.kind = KIND_TICKETS, .use = use};
    if (use == FILTER_BY) {
        filter.text = g_strstrip(g_strdup(text));
        filter.column = g_strdup(filter.text);
        filter.pattern = g_strdup("*");
        g_array_append_val(settings->filters, filter);
        return filter.column[0] != '\0' ||
               error_set(error, ERROR_USAGE, "needs the name of a column, as in Sub-cause");
    }
    const char *column = text;
    for (RecordKind kind = 0; use <= FILTER_SKIP && kind < KIND_COUNT; kind++) {
        g_autofree char *prefix = g_strconcat(record_kind_name(kind), ".", NULL);
        if (g_str_has_prefix(text, prefix)) {
            filter.kind = kind;
            column += strlen(prefix);
        }
    }
    const char *equals = strchr(column, '=');
    if (equals == NULL || equals == column) {
        return error_set(error, ERROR_USAGE, "'%s' is not %s", text,
                         use == FILTER_EXCUSE ? "COLUMN=VALUE, as in 'cause=force majeure'"
                                              : "[KIND.]COLUMN=VALUE, as in type=outage");
    }
    const char *colon = use == FILTER_DEPTH ? strrchr(equals, ':') : equals + strlen(equals);
    if (use == FILTER_DEPTH && (colon == NULL || !depth_parse(colon + 1, &filter.depth))) {
        return error_set(error, ERROR_USAGE,
                         "'%s' does not end in a share from 0 to 1, as in type=degradation:25%%",
                         text);
    }
    g_autofree char *value = g_strndup(equals + 1, (size_t)(colon - equals - 1));
    filter.text = g_strdup(text);
    filter.column = g_strstrip(g_strndup(column, (size_t)(equals - column)));
    filter.pattern = text_key(value);
    g_array_append_val(settings->filters, filter);
    return true;
}

void ingest_settings_add_planned(IngestSettings *settings, const char *value) {
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    if (settings->planned != NULL) {
        g_strv_builder_addv(builder, (const char **)settings->planned);
    }
    g_autofree char *key = text_key(value);
    if (key[0] != '\0') {
        g_strv_builder_add(builder, key);
    }
    g_strfreev(settings->planned);
    settings->planned = g_strv_builder_end(builder);
}
