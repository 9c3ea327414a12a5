#include "cli/pipeline/sources.h"

#include "cli/console.h"
#include "cli/options/values.h"
#include "core/duration.h"
#include "core/text.h"
#include "ingest/source/decoder.h"
#include "ingest/source/folder.h"

#include <math.h>
#include <string.h>

static bool apply_format(IngestSettings *settings, const Option *option, GError **error) {
    const char *text = option->text;
    if (option_is(option, "date-order")) {
        settings->date_order = date_order_from_name(text);
        return settings->date_order != DATE_ORDER_UNKNOWN ||
               value_refuse(option, "dmy, mdy or ymd", error);
    }
    if (option_is(option, "decimal")) {
        settings->decimal_mark = strcmp(text, "comma") == 0 ? DECIMAL_COMMA : DECIMAL_POINT;
        return strcmp(text, "comma") == 0 || strcmp(text, "point") == 0 ||
               value_refuse(option, "point or comma", error);
    }
    if (option_is(option, "encoding")) {
        return (text[0] != '\0' && decoder_knows(text)) ||
               value_refuse(option, "an encoding; `iconv -l` lists them", error);
    }
    if (option_is(option, "duration-unit")) {
        settings->duration_unit = duration_unit(text);
        if (settings->duration_unit == 0 &&
            duration_parse(text, DECIMAL_POINT, 0, &settings->duration_unit) != DURATION_OK) {
            settings->duration_unit = 0;
        }
        return settings->duration_unit > 0 || value_refuse(option, "ms, s, min, h or d", error);
    }
    return true;
}

static bool apply_traffic(IngestSettings *settings, const Option *option, GError **error) {
    const char *text = option->text;
    if (option_is(option, "stamps")) {
        settings->stamp_place = text_is_one_of(text, "end") ? STAMPS_AT_END : STAMPS_AT_START;
        return text_is_one_of(text, "start|end") || value_refuse(option, "start or end", error);
    }
    if (option_is(option, "interval")) {
        double seconds = 0;
        if (duration_parse(text, DECIMAL_POINT, HOUR, &seconds) != DURATION_OK || seconds < 1 ||
            seconds > YEAR) {
            return value_refuse(option, "a duration from 1s to 1y", error);
        }
        settings->interval = llround(seconds);
    }
    if (option_is(option, "wide")) {
        g_autofree char *name = text_slug(text);
        return name[0] != '\0' ||
               value_refuse(option, "a metric's name, such as traffic_gb", error);
    }
    return true;
}

static bool apply(IngestSettings *settings, const Option *option, GError **error) {
    if (option_is(option, "map")) {
        return ingest_settings_map(settings, option->text, error) || option_blame(option, error);
    }
    if (option_is(option, "metric")) {
        return ingest_settings_declare(settings, option->text, error) ||
               option_blame(option, error);
    }
    if (option_is(option, "planned")) {
        ingest_settings_add_planned(settings, option->text);
    }
    if (option_is(option, "depth") && text_is_one_of(option->text, "measured")) {
        settings->measures_depth = true;
        return true;
    }
    for (FilterUse use = 0; use < FILTER_USES; use++) {
        if (option_is(option, filter_use_name(use))) {
            return ingest_settings_filter(settings, option->text, use, error) ||
                   option_blame(option, error);
        }
    }
    if (option_is(option, "down") || option_is(option, "up")) {
        g_ptr_array_add(option_is(option, "up") ? settings->up_words : settings->down_words,
                        text_key(option->text));
    }
    return apply_format(settings, option, error) && apply_traffic(settings, option, error);
}

static IngestSettings *make_settings(const char *name, const Options *options, Instant now,
                                     GError **error) {
    Zone *zone = value_zone(options, "UTC", error);
    if (zone == NULL) {
        return NULL;
    }
    g_autoptr(IngestSettings) settings = ingest_settings_new(name, zone, now);
    settings->encoding = g_strdup(options_text(options, "encoding", NULL));
    settings->site_name = g_strdup(options_text(options, "site-name", NULL));
    settings->sheet = g_strdup(options_text(options, "sheet", NULL));
    settings->wide_metric = g_strdup(options_text(options, "wide", NULL));
    settings->site_separator = g_strdup(options_text(options, "site-separator", NULL));
    int64_t threads = 0;
    bool ok = value_percent(options, "max-rejects", &settings->max_reject_share, error) &&
              value_flag(options, "reload", &settings->reads_all, error) &&
              value_count(options, "threads", 1, 64, &threads, error);
    settings->threads = (guint)threads;
    settings->progress = console_progress;
    for (guint i = 0; ok && i < options->len; i++) {
        ok = apply(settings, options_at(options, i), error);
    }
    return ok ? g_steal_pointer(&settings) : NULL;
}

static void clear_source(gpointer data) {
    Source *source = data;
    ingest_settings_free(source->settings);
    for (RecordKind kind = 0; kind < KIND_COUNT; kind++) {
        g_ptr_array_unref(source->paths[kind]);
    }
}

/* A section takes the top level's settings where it has none of its own, but not its paths. */
static bool add_source(GArray *sources, const Pipeline *pipeline, const char *name,
                       const Options *own, GError **error) {
    g_autoptr(Options) options = options_new();
    options_overlay(options, pipeline->config.options);
    if (own != pipeline->config.options) {
        options_overlay(options, own);
    }
    Source source = {.settings = make_settings(name, options, pipeline->call->now, error)};
    for (RecordKind kind = 0; kind < KIND_COUNT; kind++) {
        source.paths[kind] = g_ptr_array_new_with_free_func(g_free);
        for (guint i = 0; i < own->len; i++) {
            if (option_is(options_at(own, i), record_kind_name(kind))) {
                g_ptr_array_add(source.paths[kind], g_strdup(options_at(own, i)->text));
            }
        }
    }
    g_array_append_val(sources, source);
    return source.settings != NULL;
}

/* All paths, or only those that are spelt as `only`. */
static guint count_paths(const GArray *sources, const char *only) {
    guint count = 0;
    for (guint i = 0; i < sources->len; i++) {
        for (RecordKind kind = 0; kind < KIND_COUNT; kind++) {
            const GPtrArray *paths = g_array_index(sources, Source, i).paths[kind];
            for (guint k = 0; k < paths->len; k++) {
                count += only == NULL || strcmp(g_ptr_array_index(paths, k), only) == 0;
            }
        }
    }
    return count;
}

static void discover(const char *folder, Source *source) {
    g_autoptr(GPtrArray) entries = ingest_list_folder(folder != NULL ? folder : ".");
    for (guint i = 0; entries != NULL && i < entries->len; i++) {
        const char *path = g_ptr_array_index(entries, i);
        g_autofree char *name = g_path_get_basename(path);
        for (RecordKind kind = 0; kind < KIND_COUNT; kind++) {
            const char *prefix = record_kind_name(kind);
            if (g_ascii_strncasecmp(name, prefix, strlen(prefix)) == 0) {
                g_ptr_array_add(source->paths[kind], g_strdup(folder != NULL ? path : name));
            }
        }
    }
}

static bool check_paths(const GArray *sources, GError **error) {
    if (count_paths(sources, NULL) == 0) {
        return error_set(error, ERROR_USAGE,
                         "nothing to load; name files with --tickets and --traffic, or a folder "
                         "that holds outscore.ini or tickets.csv");
    }
    return count_paths(sources, "-") <= 1 ||
           error_set(error, ERROR_USAGE, "standard input (-) can be read only once");
}

GArray *sources_gather(const Pipeline *pipeline, GError **error) {
    g_autoptr(GArray) sources = g_array_new(FALSE, FALSE, sizeof(Source));
    g_array_set_clear_func(sources, clear_source);
    const Config *config = &pipeline->config;
    bool ok = add_source(sources, pipeline, "", config->options, error);
    for (guint i = 0; ok && i < config->sources->len; i++) {
        const Section *section = &g_array_index(config->sources, Section, i);
        ok = add_source(sources, pipeline, section->name, section->options, error);
    }
    if (ok && count_paths(sources, NULL) == 0) {
        discover(pipeline->folder, &g_array_index(sources, Source, 0));
    }
    return ok && check_paths(sources, error) ? g_steal_pointer(&sources) : NULL;
}
