#include "cli/console.h"
#include "cli/sources.h"
#include "core/text.h"
#include "ingest/folder.h"
#include "ingest/ingest.h"

/* A folder of a year's exports would otherwise say the same thing 365 times. */
static void tell_new_notices(const Pipeline *pipeline, Notices *notices, GHashTable *told) {
    for (guint i = 0; i < notices->len;) {
        const Notice *notice = notices_at(notices, i);
        const bool is_in_report = pipeline->is_whole_run && notice->severity != SEVERITY_NOTE;
        if (is_in_report || !g_hash_table_add(told, g_strdup(strstr(notice->message, ": ")))) {
            g_ptr_array_remove_index(notices, i);
        } else {
            i++;
        }
    }
    console_tell_notices(notices);
}

static bool load_file(Pipeline *pipeline, const Source *source, RecordKind kind, const char *path,
                      GHashTable *told, GError **error) {
    g_autoptr(Notices) notices = notices_new();
    g_autoptr(GError) cause = NULL;
    IngestCounts counts = {0};
    if (ingest_file(pipeline->db, source->settings, kind, path, &counts, notices, &cause)) {
        const int64_t loaded = counts.rows - counts.rejected;
        g_autofree char *rejected =
            g_strdup_printf(", %s rejected", number_count(counts.rejected).text);
        console_tell("%s: %s %s of %s loaded%s", strcmp(path, "-") == 0 ? "standard input" : path,
                     number_count(loaded).text, text_plural(loaded, "row", "rows"),
                     record_kind_name(kind), counts.rejected > 0 ? rejected : "");
        tell_new_notices(pipeline, notices, told);
    } else if (error_is(cause, ERROR_INPUT)) {
        console_tell("error: %s", cause->message);
        pipeline->call->exit_code = EXIT_FAILED;
    } else {
        g_propagate_error(error, g_steal_pointer(&cause));
        return false;
    }
    return true;
}

static bool load_kind(Pipeline *pipeline, const Source *source, RecordKind kind, GError **error) {
    const GPtrArray *paths = source->paths[kind];
    g_autoptr(GPtrArray) files = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < paths->len; i++) {
        const guint before = files->len;
        ingest_list_files(g_ptr_array_index(paths, i), files);
        if (files->len == before) {
            console_tell("warning: %s: the folder holds no files",
                         (const char *)g_ptr_array_index(paths, i));
        }
    }
    g_autoptr(GHashTable) told = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    bool ok = paths->len == 0 || ingest_prepare(pipeline->db, source->settings, kind, error);
    for (guint i = 0; ok && i < files->len; i++) {
        ok = load_file(pipeline, source, kind, g_ptr_array_index(files, i), told, error);
    }
    return ok;
}

bool stage_ingest(Pipeline *pipeline, GError **error) {
    g_autoptr(GArray) sources = sources_gather(pipeline, error);
    bool ok = sources != NULL && pipeline_open(pipeline, DB_CREATE_IF_MISSING, error) &&
              db_set_setting(pipeline->db, "tz",
                             zone_name(g_array_index(sources, Source, 0).settings->zone), error);
    for (RecordKind kind = 0; ok && kind < KIND_COUNT; kind++) {
        for (guint i = 0; ok && i < sources->len; i++) {
            ok = load_kind(pipeline, &g_array_index(sources, Source, i), kind, error);
        }
    }
    return ok;
}

static bool run(Call *call, GError **error) {
    g_auto(Pipeline) pipeline = {0};
    return pipeline_configure(&pipeline, call, call->operands[0], error) &&
           stage_ingest(&pipeline, error);
}

const Command COMMAND_INGEST = {
    .name = "ingest",
    .operands = "[DIR]",
    .most_operands = 1,
    .uses = FOR_INGEST,
    .summary = "Load exports into the database",
    .description = "Loads exports into the database. The same or overlapping exports can be loaded "
                   "again, and nothing counts twice. A bad row is set aside, and `outscore export "
                   "rejects` lists it. A file that can't be understood stores nothing; the others "
                   "still load, and the exit code is 1.",
    .examples = "  outscore ingest --tickets tickets.csv --traffic traffic/ --tz Europe/Berlin\n"
                "  outscore ingest --tickets noc.csv --map 'tickets.start=Fault Began'\n"
                "  zcat kpi.csv.gz | outscore ingest --traffic - --metric dl=volume:MB\n",
    .run = run,
};
