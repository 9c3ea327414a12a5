#include "cli/pipeline/pipeline.h"

#include "cli/console.h"
#include "cli/options/values.h"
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
    bool is_quiet = false;
    if (!value_flag(pipeline->config.options, "quiet", &is_quiet, error)) {
        return false;
    }
    /* A config file's `quiet` is for the timer, and must not blank the commands that only show. */
    if (is_quiet && option_spec_find("quiet", call->command->uses) != NULL &&
        !call->command->only_shows) {
        console_be_quiet();
    }
    return true;
}

void pipeline_clear(Pipeline *pipeline) {
    config_clear(&pipeline->config);
    g_clear_pointer(&pipeline->db, db_close);
    g_clear_pointer(&pipeline->lock, lock_release);
}

static bool open_database(Pipeline *pipeline, DbMode mode, bool writes, GError **error) {
    const char *path = options_text(pipeline->config.options, "db", "outscore.db");
    double patience = DB_USUAL_PATIENCE;
    if (!value_duration(pipeline->config.options, "wait", &patience, error)) {
        return false;
    }
    if (writes && (mode == DB_CREATE_IF_MISSING || g_file_test(path, G_FILE_TEST_EXISTS))) {
        g_autofree char *lock_path = g_strconcat(path, ".lock", NULL);
        pipeline->lock = lock_take(lock_path, path, (Seconds)patience, error);
        if (pipeline->lock == NULL) {
            return false;
        }
    }
    pipeline->db = db_open_patiently(path, mode, (Seconds)patience, error);
    return pipeline->db != NULL;
}

bool pipeline_open(Pipeline *pipeline, DbMode mode, GError **error) {
    return pipeline->db != NULL || open_database(pipeline, mode, false, error);
}

bool pipeline_open_to_write(Pipeline *pipeline, DbMode mode, GError **error) {
    if (pipeline->db != NULL) {
        return true;
    }
    pipeline->run = (Run){.command = pipeline->call->command->name, .started = pipeline->call->now};
    return open_database(pipeline, mode, true, error) &&
           db_run_begin(pipeline->db, &pipeline->run, error);
}

bool pipeline_finish(Pipeline *pipeline, bool ok, GError **error) {
    Run *run = &pipeline->run;
    if (run->id == 0) {
        return ok;
    }
    run->finished = g_get_real_time() / G_USEC_PER_SEC;
    run->exit_code = ok ? pipeline->call->exit_code : exit_code_of(*error);
    run->error = ok ? NULL : (*error)->message;
    /* If the run has failed, that is the news, and not that the log failed too. */
    return db_run_finish(pipeline->db, run, ok ? error : NULL) && ok;
}

Zone *pipeline_zone(const Pipeline *pipeline, GError **error) {
    g_autofree char *stored = NULL;
    if (pipeline->db != NULL && !db_get_setting(pipeline->db, "tz", &stored, error)) {
        return NULL;
    }
    return value_zone(pipeline->config.options, stored != NULL ? stored : "UTC", error);
}
