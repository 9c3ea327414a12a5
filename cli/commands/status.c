#include "cli/commands/commands.h"
#include "cli/console.h"
#include "cli/options/values.h"
#include "core/number.h"
#include "core/text.h"
#include "db/fits.h"
#include "db/imports.h"
#include "db/provenance.h"
#include "db/run_note.h"
#include "report/format/text_table.h"

typedef struct {
    Db *db;
    const Zone *zone;
    GStringChunk *texts;
    GString *out;
} Status;

static void add_time(TextTable *table, const Zone *zone, Instant time) {
    const bool is_known = time != INSTANT_DAWN && time != INSTANT_FOREVER;
    text_table_add(table, is_known ? zone_format(zone, time, TIME_MINUTE).text : "-");
}

static TextTable *start_table(const char *headers) {
    g_auto(GStrv) names = g_strsplit(headers, "|", 0);
    TextTable *table = text_table_new(g_strv_length(names));
    for (guint i = 0; names[i] != NULL; i++) {
        text_table_add(table, names[i]);
    }
    return table;
}

static void add_run(GString *out, const Zone *zone, const Run *run) {
    g_autofree char *outcome =
        run->finished == INSTANT_FOREVER
            ? g_strdup("it has not finished: it is still running, or was killed")
            : g_strdup_printf("it took %s s and exited with %d%s%s",
                              number_count(run->finished - run->started).text, (int)run->exit_code,
                              run->error[0] != '\0' ? ": " : "", run->error);
    g_autofree char *line =
        g_strdup_printf("Last run: `outscore %s` at %s; %s", run->command,
                        zone_format(zone, run->started, TIME_MINUTE).text, outcome);
    console_wrap(out, line, 0, 2);
}

static bool add_last_run(const Status *status, GError **error) {
    Run logged;
    Run unlogged;
    if (!db_run_read_last(status->db, &logged, status->texts, error)) {
        return false;
    }
    const bool has_note = run_note_read(db_path(status->db), &unlogged, status->texts) &&
                          unlogged.finished >= logged.started;
    if (has_note || logged.id != 0) {
        add_run(status->out, status->zone, has_note ? &unlogged : &logged);
    }
    return true;
}

static bool add_fit(const Status *status, GError **error) {
    ImportSummary imports;
    FitSummary fit;
    bool is_fitted = false;
    if (!db_imports_summarise(status->db, &imports, error) ||
        !db_fit_summary_read(status->db, &fit, &is_fitted, error)) {
        return false;
    }
    if (!is_fitted) {
        g_string_append(status->out, "Last fit: none\n");
        return true;
    }
    g_string_append_printf(status->out, "Last fit: %s until %s%s\n",
                           zone_format(status->zone, fit.window.start, TIME_BRIEF).text,
                           zone_format(status->zone, fit.window.end, TIME_BRIEF).text,
                           fit.last_import != imports.last ? "; the data have changed since" : "");
    return true;
}

static bool add_coverage(const Status *status, GError **error) {
    g_autoptr(GArray) sources = g_array_new(FALSE, FALSE, sizeof(SourceRecord));
    if (!db_sources_read(status->db, sources, status->texts, error)) {
        return false;
    }
    g_autoptr(TextTable) table =
        start_table("Coverage|Source|Files|Rows|From|To|Last new data came");
    for (guint i = 0; i < sources->len; i++) {
        const SourceRecord *source = &g_array_index(sources, SourceRecord, i);
        text_table_add(table, record_kind_name(source->kind));
        text_table_add(table, source->name[0] != '\0' ? source->name : "-");
        text_table_add(table, number_count(source->files).text);
        text_table_add(table, number_count(source->rows).text);
        add_time(table, status->zone, source->span.start);
        add_time(table, status->zone, source->span.end);
        add_time(table, status->zone, source->deliveries.end);
    }
    g_string_append_c(status->out, '\n');
    text_table_append_to(table, status->out);
    return true;
}

static bool add_imports(const Status *status, int64_t most, GError **error) {
    g_autoptr(GArray) files = g_array_new(FALSE, FALSE, sizeof(FileRecord));
    if (!db_imports_read(status->db, files, status->texts, error)) {
        return false;
    }
    g_autoptr(TextTable) table = start_table("File|Import|Kind|Status|Rows|Rejected|From|To");
    for (guint i = 0; i < MIN(files->len, most); i++) {
        const FileRecord *file = &g_array_index(files, FileRecord, i);
        g_autofree char *name = g_path_get_basename(file->path);
        g_autofree char *number = g_strdup_printf("%" G_GINT64_FORMAT, file->id);
        text_table_add(table, name);
        text_table_add(table, number);
        text_table_add(table, file->kind);
        text_table_add(table, file->status);
        text_table_add(table, number_count(file->rows).text);
        text_table_add(table, number_count(file->rejected).text);
        add_time(table, status->zone, file->span.start);
        add_time(table, status->zone, file->span.end);
    }
    g_string_append_c(status->out, '\n');
    text_table_append_to(table, status->out);
    if (files->len > most) {
        g_string_append_printf(status->out, "  and %s earlier; --last COUNT shows more\n",
                               number_count(files->len - most).text);
    }
    return true;
}

static bool show(Pipeline *pipeline, int64_t most, GError **error) {
    /* It shows no figures, so it need not refuse a database in which some are damaged. */
    if (!pipeline_connect(pipeline, error) || !db_make_readable(pipeline->db, true, error)) {
        return false;
    }
    g_autoptr(Transaction) transaction = db_begin_read(pipeline->db, error);
    g_autoptr(Zone) zone = transaction != NULL ? pipeline_zone(pipeline, error) : NULL;
    if (zone == NULL) {
        return false;
    }
    g_autoptr(GStringChunk) texts = g_string_chunk_new(4096);
    g_autoptr(GString) out = g_string_new(NULL);
    g_autofree char *path = text_printable(db_path(pipeline->db));
    g_string_append_printf(out, "Database: %s, with times in %s\n", path, zone_name(zone));
    const Status status = {pipeline->db, zone, texts, out};
    return add_last_run(&status, error) && add_fit(&status, error) &&
           add_coverage(&status, error) && add_imports(&status, most, error) &&
           console_print(out->str, error);
}

/* What stops `status` has most likely stopped the night too. */
static void show_unlogged_run(const Pipeline *pipeline) {
    g_autoptr(GStringChunk) texts = g_string_chunk_new(256);
    g_autoptr(Zone) zone = zone_new("UTC", NULL);
    Run run;
    if (zone != NULL && run_note_read(pipeline_db_path(pipeline), &run, texts)) {
        g_autoptr(GString) out = g_string_new("Times are in UTC\n");
        add_run(out, zone, &run);
        G_GNUC_UNUSED const bool is_shown = console_print(out->str, NULL);
    }
}

static bool run(Call *call, GError **error) {
    g_auto(Pipeline) pipeline = {0};
    int64_t most = 15;
    if (!value_count(call->options, "last", 1, G_MAXINT32, &most, error)) {
        return false;
    }
    const bool ok = pipeline_configure(&pipeline, call, call->operands[0], error) &&
                    show(&pipeline, most, error);
    if (!ok) {
        show_unlogged_run(&pipeline);
    }
    return ok;
}

const Command COMMAND_STATUS = {
    .name = "status",
    .operands = "[DIR]",
    .most_operands = 1,
    .uses = FOR_STATUS,
    .summary = "Show the last run, what the data cover, and the imports",
    .description = "Shows how the last run ended, the time that each source's data cover, and the "
                   "latest imports "
                   "with the numbers that `outscore undo` takes. It changes no data.",
    .examples = "  outscore status\n  outscore status /var/lib/outscore --last 100\n",
    .run = run,
};
