#include "ingest/ingest.h"
#include "cli/commands/commands.h"
#include "cli/console.h"
#include "cli/pipeline/sources.h"
#include "core/text.h"
#include "db/provenance.h"
#include "ingest/archives.h"
#include "ingest/ledger/doubtful_imports.h"
#include "ingest/ledger/file_marks.h"
#include "ingest/source/folder.h"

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

/* One source's files of one kind. */
typedef struct {
    Pipeline *pipeline;
    const Source *source;
    RecordKind kind;
    ImportId last_list;
    GHashTable *told;
    GHashTable *top_paths; /* to be filled; NULL in a section, or where there is none */
    int64_t unchanged;
    int64_t rejected_before;
} Batch;

static void tell_counts(const char *what, const char *outcome, int64_t rejected) {
    if (rejected > 0) {
        console_tell("%s: %s, %s rejected", what, outcome, number_count(rejected).text);
    } else {
        console_inform("%s: %s", what, outcome);
    }
}

static bool load_and_tell(SourceFile *file, void *data, GError **error) {
    Batch *batch = data;
    const char *name = source_file_name(file);
    if (batch->top_paths != NULL) {
        g_hash_table_add(batch->top_paths, file_path(source_file_path(file)));
    }
    Pipeline *pipeline = batch->pipeline;
    g_autoptr(Notices) notices = notices_new();
    g_autoptr(GError) cause = NULL;
    IngestCounts counts = {0};
    FileOutcome outcome = FILE_LOADED;
    if (!ingest_if_new(pipeline->db, batch->source->settings, batch->kind, file, &batch->last_list,
                       &outcome, &counts, notices, &cause)) {
        if (!error_is(cause, ERROR_INPUT)) {
            g_propagate_error(error, g_steal_pointer(&cause));
            return false;
        }
        console_tell("error: %s", cause->message);
        pipeline->call->exit_code = EXIT_FAILED;
    } else if (outcome == FILE_UNDONE) {
        console_inform("%s: passed over, because its import was undone; --reload loads it", name);
    } else if (outcome == FILE_UNCHANGED) {
        batch->unchanged++;
        batch->rejected_before += counts.rejected;
    } else {
        const int64_t loaded = counts.rows - counts.rejected;
        g_autofree char *rows =
            g_strdup_printf("%s %s of %s loaded", number_count(loaded).text,
                            text_plural(loaded, "row", "rows"), record_kind_name(batch->kind));
        tell_counts(name, rows, counts.rejected);
        tell_new_notices(pipeline, notices, batch->told);
    }
    return true;
}

static bool load_kind(Pipeline *pipeline, const Source *source, RecordKind kind,
                      GHashTable *top_paths, GError **error) {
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
    /* The top level loads first, so each section learns which files it shares with it. */
    const bool is_section = source->settings->source[0] != '\0';
    const bool tells_sections = !is_section && pipeline->config.sources->len > 0;
    source->settings->top_paths = is_section ? top_paths : NULL;
    g_autoptr(GHashTable) told = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Batch batch = {pipeline, source, kind, 0, told, tells_sections ? top_paths : NULL, 0, 0};
    bool ok = paths->len == 0 || ingest_prepare(pipeline->db, source->settings, kind, error);
    for (guint i = 0; ok && i < files->len; i++) {
        ok = archives_visit(pipeline->db, source->settings, g_ptr_array_index(files, i),
                            (ExportVisitor){load_and_tell, &batch}, error);
    }
    if (batch.unchanged > 0) {
        console_inform(
            "%s: %s %s unchanged since loading, with %s rejected", record_kind_name(kind),
            number_count(batch.unchanged).text, text_plural(batch.unchanged, "file", "files"),
            batch.rejected_before > 0 ? number_count(batch.rejected_before).text : "no row");
    }
    return ok;
}

static bool check_folder(const Pipeline *pipeline, const GArray *sources, GError **error) {
    /* Where only options name the database and the files, the current folder means nothing. */
    if (pipeline->folder == NULL && options_find(pipeline->call->options, "db") != NULL) {
        return true;
    }
    g_autoptr(GPtrArray) paths = g_ptr_array_new();
    for (guint i = 0; i < sources->len; i++) {
        for (RecordKind kind = 0; kind < KIND_COUNT; kind++) {
            g_ptr_array_extend(paths, g_array_index(sources, Source, i).paths[kind], NULL, NULL);
        }
    }
    return doubtful_imports_check_folder(
        pipeline->db, pipeline->folder != NULL ? pipeline->folder : ".", paths, error);
}

static bool check_leftovers(const Pipeline *pipeline, const GArray *sources, GError **error) {
    g_autoptr(Notices) notices = notices_new();
    const bool ok =
        check_folder(pipeline, sources, error) &&
        doubtful_imports_check_site_lists(pipeline->db, error) &&
        (pipeline->is_whole_run || db_leftovers_warn(pipeline->db, INSTANT_DAWN, notices, error));
    console_tell_notices(notices);
    return ok;
}

bool stage_ingest(Pipeline *pipeline, GError **error) {
    g_autoptr(GArray) sources = sources_gather(pipeline, error);
    bool ok = sources != NULL && pipeline_open_to_write(pipeline, DB_CREATE_IF_MISSING, error) &&
              db_set_setting(pipeline->db, "tz",
                             zone_name(g_array_index(sources, Source, 0).settings->zone), error);
    for (RecordKind kind = 0; ok && kind < KIND_COUNT; kind++) {
        g_autoptr(GHashTable) top_paths =
            g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
        for (guint i = 0; ok && i < sources->len; i++) {
            ok = load_kind(pipeline, &g_array_index(sources, Source, i), kind, top_paths, error);
        }
    }
    return ok && check_leftovers(pipeline, sources, error);
}

static bool run(Call *call, GError **error) {
    g_auto(Pipeline) pipeline = {0};
    return pipeline_configure(&pipeline, call, call->operands[0], error) &&
           pipeline_finish(&pipeline, stage_ingest(&pipeline, error), error);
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
