#include "cli/pipeline/pipeline.h"

#include "cli/console.h"
#include "cli/options/values.h"
#include "core/records.h"
#include "core/text.h"
#include "db/run_note.h"
#include "db/update.h"

/* What is done after the work has other ways out, so it waits for readers only briefly. */
static const double LAST_PATIENCE = 0.25;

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

static bool read_config(Pipeline *pipeline, GError **error) {
    const Call *call = pipeline->call;
    const char *folder = pipeline->folder;
    if (folder != NULL && !g_file_test(folder, G_FILE_TEST_IS_DIR)) {
        lay_over_config(&pipeline->config, call->options);
        return error_set(error, ERROR_USAGE,
                         "'%s' is not a folder; name each file with its option, such as --tickets",
                         folder);
    }
    g_autofree char *usual = g_build_filename(folder != NULL ? folder : "", "outscore.ini", NULL);
    const char *path = options_text(call->options, "config",
                                    g_file_test(usual, G_FILE_TEST_EXISTS) ? usual : NULL);
    const bool is_read = path == NULL || config_read(path, &pipeline->config, error);
    /* Even part of the file may say which database should hear of the failure. */
    lay_over_config(&pipeline->config, call->options);
    bool is_quiet = false;
    if (!is_read || !value_flag(pipeline->config.options, "quiet", &is_quiet, error)) {
        return false;
    }
    /* A config file's `quiet` is for the timer, and must not blank the commands that only show. */
    if (is_quiet && option_spec_find("quiet", call->command->uses) != NULL &&
        !call->command->only_shows) {
        console_be_quiet();
    }
    return true;
}

static void begin_run(Pipeline *pipeline) {
    pipeline->run = (Run){.command = pipeline->call->command->name, .started = pipeline->call->now};
}

bool pipeline_configure(Pipeline *pipeline, Call *call, const char *folder, GError **error) {
    *pipeline = (Pipeline){.call = call, .folder = folder, .config = config_new()};
    /* Those that a timer calls count as runs however early they fail. */
    if ((call->command->uses & FOR_INGEST) != 0 && !call->command->only_shows) {
        begin_run(pipeline);
    }
    return read_config(pipeline, error) || pipeline_finish(pipeline, false, error);
}

void pipeline_clear(Pipeline *pipeline) {
    config_clear(&pipeline->config);
    g_clear_pointer(&pipeline->view, db_end);
    g_clear_pointer(&pipeline->db, db_close);
    g_clear_pointer(&pipeline->lock, lock_release);
}

const char *pipeline_db_path(const Pipeline *pipeline) {
    return options_text(pipeline->config.options, "db", "outscore.db");
}

static bool read_patience(const Pipeline *pipeline, Seconds *patience, GError **error) {
    double seconds = DB_USUAL_PATIENCE;
    const bool ok = value_duration(pipeline->config.options, "wait", &seconds, error);
    *patience = (Seconds)seconds;
    return ok;
}

bool pipeline_connect(Pipeline *pipeline, GError **error) {
    Seconds patience = 0;
    if (read_patience(pipeline, &patience, error)) {
        pipeline->db = db_connect_to_read(pipeline_db_path(pipeline), patience, error);
    }
    return pipeline->db != NULL;
}

/* If `error` is set already, that is the news, and not why the commit failed too. */
static bool commit(Pipeline *pipeline, GError **error) {
    const bool was_updating = pipeline->is_updating;
    pipeline->is_updating = false;
    if (!was_updating || db_update_commit(pipeline->db, *error == NULL ? error : NULL)) {
        return true;
    }
    g_autoptr(GError) cause = g_steal_pointer(error);
    return error_set(error, cause->code, "%s; nothing of this run was stored", cause->message);
}

bool pipeline_open(Pipeline *pipeline, GError **error) {
    if (pipeline->db != NULL) {
        return commit(pipeline, error);
    }
    if (pipeline_connect(pipeline, error) && db_make_readable(pipeline->db, true, error)) {
        pipeline->view = db_begin_read(pipeline->db, error);
    }
    return pipeline->view != NULL && db_verify(pipeline->db, error);
}

static bool log_start(Pipeline *pipeline, GError **error) {
    const char *path = pipeline_db_path(pipeline);
    g_autoptr(GStringChunk) texts = g_string_chunk_new(256);
    Run unlogged;
    if (run_note_read(path, &unlogged, texts)) {
        if (!db_run_add_late(pipeline->db, unlogged, error)) {
            return false;
        }
        run_note_remove(path);
    }
    return db_run_begin(pipeline->db, &pipeline->run, error);
}

bool pipeline_open_to_write(Pipeline *pipeline, DbMode mode, GError **error) {
    if (pipeline->db != NULL) {
        return true;
    }
    begin_run(pipeline);
    const char *path = pipeline_db_path(pipeline);
    const Option *journal = options_find(pipeline->config.options, "journal");
    Seconds patience = 0;
    if (journal != NULL && !text_is_one_of(journal->text, "auto|wal|rollback")) {
        return value_refuse(journal, "auto, wal or rollback", error);
    }
    if (!read_patience(pipeline, &patience, error)) {
        return false;
    }
    if (mode == DB_CREATE_IF_MISSING || g_file_test(path, G_FILE_TEST_EXISTS)) {
        g_autofree char *lock_path = g_strconcat(path, ".lock", NULL);
        pipeline->lock = lock_take(lock_path, path, patience, error);
        if (pipeline->lock == NULL) {
            return false;
        }
    }
    pipeline->db = db_connect_to_write(path, mode, patience, error);
    pipeline->is_updating =
        pipeline->db != NULL &&
        db_update_prepare(pipeline->db, journal != NULL ? journal->text : NULL, error) &&
        log_start(pipeline, error) &&
        db_update_begin(pipeline->db, (pipeline->call->command->uses & FOR_FIT) != 0, error);
    return pipeline->is_updating;
}

static void log_end(Pipeline *pipeline) {
    const char *path = pipeline_db_path(pipeline);
    const bool was_begun = pipeline->run.id != 0;
    if (was_begun) {
        db_set_patience(pipeline->db, LAST_PATIENCE);
    }
    if (!(was_begun && db_run_finish(pipeline->db, &pipeline->run, NULL)) &&
        g_file_test(path, G_FILE_TEST_IS_REGULAR)) {
        run_note_write(path, &pipeline->run);
    }
    if (was_begun && !db_update_settle(pipeline->db) && pipeline->run.error == NULL) {
        console_inform(
            "note: %s: the latest changes stay in its -wal file while someone reads it or "
            "the disk is full; copy it only with `outscore backup`",
            path);
    }
}

bool pipeline_finish(Pipeline *pipeline, bool ok, GError **error) {
    Run *run = &pipeline->run;
    if (run->command == NULL) {
        return ok;
    }
    ok = commit(pipeline, error) && ok;
    run->finished = g_get_real_time() / G_USEC_PER_SEC;
    run->exit_code = ok ? pipeline->call->exit_code : exit_code_of(*error);
    run->error = ok ? NULL : (*error)->message;
    log_end(pipeline);
    return ok;
}

Zone *pipeline_zone(const Pipeline *pipeline, GError **error) {
    g_autofree char *stored = NULL;
    if (pipeline->db != NULL && !db_get_setting(pipeline->db, "tz", &stored, error)) {
        return NULL;
    }
    return value_zone(pipeline->config.options, stored != NULL ? stored : "UTC", error);
}
