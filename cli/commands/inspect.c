#include "cli/commands/commands.h"
#include "cli/commands/inspect_text.h"
#include "cli/console.h"
#include "cli/pipeline/sources.h"
#include "core/text.h"
#include "ingest/archives.h"
#include "ingest/ingest.h"
#include "ingest/source/folder.h"

#include <string.h>

typedef struct {
    Pipeline *pipeline;
    GString *sections;
    guint counts[KIND_COUNT]; /* of paths so far, since each section needs a name of its own */
} Inspector;

static void add_section(Inspector *inspector, RecordKind kind, const Inspection *inspection) {
    const guint count = ++inspector->counts[kind];
    g_autofree char *name = count == 1 ? g_strdup(record_kind_name(kind))
                                       : g_strdup_printf("%s-%u", record_kind_name(kind), count);
    inspect_text_append_section(inspector->sections, name, inspection);
}

static bool print_findings(const char *path, RecordKind kind, const IngestCounts *counts,
                           const Inspection *inspection, GError **error) {
    g_autofree char *name = text_printable(path);
    g_autoptr(GString) text = g_string_new(name);
    if (counts != NULL) {
        const int64_t good = counts->rows - counts->rejected;
        g_string_append_printf(text, ": %s %s of %s would load, %s rejected\n",
                               number_count(good).text, text_plural(good, "row", "rows"),
                               record_kind_name(kind), number_count(counts->rejected).text);
    } else {
        g_string_append(text, ": would be refused\n");
    }
    if (inspection != NULL) {
        inspect_text_append(text, inspection);
    }
    return console_print(text->str, error);
}

/* The files of one path. */
typedef struct {
    Pipeline *pipeline;
    const IngestSettings *settings;
    RecordKind kind;
    Inspection *inspection; /* NULL after the first file; the others get one line each */
} Visit;

static bool inspect_file(SourceFile *file, void *data, GError **error) {
    Visit *visit = data;
    Inspection *inspection = g_steal_pointer(&visit->inspection);
    g_autoptr(Notices) notices = notices_new();
    g_autoptr(GError) cause = NULL;
    IngestCounts counts = {0};
    const bool is_loaded = ingest_inspect_file(visit->pipeline->db, visit->settings, visit->kind,
                                               file, inspection, &counts, notices, &cause);
    if (!is_loaded && !error_is(cause, ERROR_INPUT)) {
        g_propagate_error(error, g_steal_pointer(&cause));
        return false;
    }
    if (!print_findings(source_file_name(file), visit->kind, is_loaded ? &counts : NULL, inspection,
                        error)) {
        return false;
    }
    for (guint i = notices->len; inspection == NULL && i-- > 0;) {
        if (notices_at(notices, i)->severity == SEVERITY_NOTE) {
            g_ptr_array_remove_index(notices, i);
        }
    }
    console_tell_notices(notices);
    if (!is_loaded) {
        console_tell("error: %s", cause->message);
        visit->pipeline->call->exit_code = EXIT_FAILED;
    }
    return true;
}

static bool inspect_path(Inspector *inspector, const Source *source, RecordKind kind,
                         const char *path, GError **error) {
    g_autoptr(GPtrArray) files = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *absolute =
        strcmp(path, "-") == 0 ? g_strdup(path) : g_canonicalize_filename(path, NULL);
    g_auto(Inspection) inspection = inspection_new(absolute);
    ingest_list_files(path, files);
    if (files->len == 0) {
        console_tell("warning: %s: the folder holds no files", path);
    }
    Visit visit = {inspector->pipeline, source->settings, kind, &inspection};
    bool ok = true;
    for (guint i = 0; ok && i < files->len; i++) {
        ok = archives_visit(visit.pipeline->db, visit.settings, g_ptr_array_index(files, i),
                            (ExportVisitor){inspect_file, &visit}, error);
    }
    add_section(inspector, kind, &inspection);
    return ok;
}

static bool inspect_all(Pipeline *pipeline, const GArray *sources, GError **error) {
    g_autoptr(GString) sections = g_string_new(NULL);
    Inspector inspector = {.pipeline = pipeline, .sections = sections};
    bool ok = true;
    for (RecordKind kind = 0; kind < KIND_COUNT; kind++) {
        for (guint i = 0; i < sources->len; i++) {
            const Source *source = &g_array_index(sources, Source, i);
            for (guint k = 0; ok && k < source->paths[kind]->len; k++) {
                ok = inspect_path(&inspector, source, kind,
                                  g_ptr_array_index(source->paths[kind], k), error);
            }
        }
    }
    /* The report's days go by the zone at the top, and not by any section's. */
    g_autofree char *config =
        g_strdup_printf("# To read them so every time, put this in outscore.ini:\ntz = %s\n%s",
                        zone_name(g_array_index(sources, Source, 0).settings->zone), sections->str);
    return ok && (sections->len == 0 || console_print(config, error));
}

static bool run(Call *call, GError **error) {
    g_auto(Pipeline) pipeline = {0};
    if (!pipeline_configure(&pipeline, call, call->operands[0], error)) {
        return false;
    }
    g_autoptr(GArray) sources = sources_gather(&pipeline, error);
    /* With no name, SQLite keeps the database in memory, or in a file that it has unlinked. */
    pipeline.db = sources != NULL ? db_open("", DB_CREATE_IF_MISSING, error) : NULL;
    return pipeline.db != NULL && inspect_all(&pipeline, sources, error);
}

const Command COMMAND_INSPECT = {
    .name = "inspect",
    .operands = "[DIR]",
    .most_operands = 1,
    .uses = FOR_INGEST,
    .only_shows = true,
    .summary = "Show how exports would be read, and write nothing",
    .description = "Reads exports as ingest would into a new database, but writes nothing. Shows "
                   "the format and columns that it found, the first rows as understood, and a "
                   "section for outscore.ini. Of a folder, the first file is shown in full.",
    .examples = "  outscore inspect --tickets tickets.csv\n"
                "  outscore inspect --traffic kpi.xlsx --sheet Hourly --tz Europe/Berlin\n",
    .run = run,
};
