#include "cli/pipeline.h"

#include "cli/values.h"
#include "core/records.h"

/* The command line wins: its paths over those of every section, its window over the file's. */
static void lay_over_config(Config *config, const Options *given) {
    for (RecordKind kind = 0; kind < KIND_COUNT; kind++) {
        const char *name = record_kind_name(kind);
        for (guint i = 0; options_find(given, name) != NULL && i < config->sources->len; i++) {
            options_remove(g_array_index(config->sources, Section, i).options, name);
        }
    }
    if (options_find(given, "period") != NULL) {
        options_remove(config->options, "from");
        options_remove(config->options, "to");
    } else if (options_find(given, "from") != NULL || options_find(given, "to") != NULL) {
        options_remove(config->options, "period");
    }
    options_overlay(config->options, given);
}

bool pipeline_configure(Pipeline *pipeline, Call *call, const char *folder, GError **error) {
    *pipeline = (Pipeline){.call = call, .folder = folder, .config = config_new()};
    if (folder != NULL && !g_file_test(folder, G_FILE_TEST_IS_DIR)) {
        return error_set(error, ERROR_USAGE,
                         "'%s' is not a folder; name each file with its option, such as --tickets",
                         folder);
    }
    g_autofree char *usual = g_build_filename(folder != NULL ? folder : "", "outscore.ini", NULL);
    const char *path = options_text(call->options, "config",
                                    g_file_test(usual, G_FILE_TEST_EXISTS) ? usual : NULL);
    if (path != NULL && !config_read(path, &pipeline->config, error)) {
        return false;
    }
    lay_over_config(&pipeline->config, call->options);
    return true;
}

void pipeline_clear(Pipeline *pipeline) {
    config_clear(&pipeline->config);
    g_clear_pointer(&pipeline->db, db_close);
}

bool pipeline_open(Pipeline *pipeline, DbMode mode, GError **error) {
    if (pipeline->db == NULL) {
        pipeline->db =
            db_open(options_text(pipeline->config.options, "db", "outscore.db"), mode, error);
    }
    return pipeline->db != NULL;
}

Zone *pipeline_zone(const Pipeline *pipeline, GError **error) {
    g_autofree char *stored = NULL;
    if (pipeline->db != NULL && !db_get_setting(pipeline->db, "tz", &stored, error)) {
        return NULL;
    }
    return value_zone(pipeline->config.options, stored != NULL ? stored : "UTC", error);
}
