#include "ingest/ledger/undo.h"
#include "cli/commands/commands.h"
#include "cli/console.h"
#include "core/number.h"
#include "core/text.h"
#include "db/provenance.h"
#include "ingest/ledger/doubtful_imports.h"
#include "ingest/ledger/file_marks.h"

/* By number, or else the latest of that file; "last" is the latest that was loaded. */
static const FileRecord *find_file(const GArray *files, const char *word) {
    gint64 number = 0;
    const bool is_number = g_ascii_string_to_signed(word, 10, 1, G_MAXINT64, &number, NULL);
    g_autofree char *path = file_path(word);
    const FileRecord *found = NULL;
    for (guint i = 0; i < files->len; i++) {
        const FileRecord *file = &g_array_index(files, FileRecord, i);
        const bool fits = is_number ? file->id == number
                                    : g_str_equal(word, "last") || g_str_equal(file->path, path);
        const char *statuses = is_number                   ? "loaded|replaced|refused|gone"
                               : g_str_equal(word, "last") ? "loaded|replaced"
                                                           : "loaded|replaced|refused";
        if (fits && text_is_one_of(file->status, statuses) &&
            (found == NULL || file->id > found->id)) {
            found = file;
        }
    }
    return found;
}

static void warn_of_missing_rows(UndoCounts counts) {
    static const char REMEDY[] =
        "The next ingest brings back what the files still hold. Rows of a file that has since "
        "been overwritten or deleted stay missing until a copy of it is loaded.";
    if (counts.overlapping > 0) {
        console_tell(
            "warning: %s later %s it in time, and rows shared with it may have gone too. %s",
            number_count(counts.overlapping).text,
            text_plural(counts.overlapping, "file overlaps", "files overlap"), REMEDY);
    }
    if (counts.removed > 0) {
        console_tell("warning: it had removed the rows of %s earlier %s. Those of this very file "
                     "are missing until it is loaded again. %s",
                     number_count(counts.removed).text,
                     text_plural(counts.removed, "import", "imports"), REMEDY);
    }
}

static bool undo(Pipeline *pipeline, const char *word, GError **error) {
    g_autoptr(GArray) files = g_array_new(FALSE, FALSE, sizeof(FileRecord));
    g_autoptr(GStringChunk) texts = g_string_chunk_new(4096);
    if (!pipeline_open_to_write(pipeline, DB_MUST_EXIST, error) ||
        !db_imports_read(pipeline->db, files, texts, error)) {
        return false;
    }
    const FileRecord *file = find_file(files, word);
    if (file == NULL) {
        return error_set(error, ERROR_DATABASE,
                         "%s: no import '%s' is loaded; `outscore status` lists them",
                         db_path(pipeline->db), word);
    }
    if (g_str_equal(file->status, "gone")) {
        if (!ingest_undo_gone_rows(pipeline->db, file->id, error)) {
            return false;
        }
        console_inform("Removed the rows that had gone from %s.", file->path);
        return true;
    }
    UndoCounts counts = {0};
    if (!ingest_undo(pipeline->db, file->id, &counts, error)) {
        return false;
    }
    console_inform("Undid import %" G_GINT64_FORMAT
                   ", %s. It is passed over until it changes, or until --reload.",
                   file->id, file->path);
    warn_of_missing_rows(counts);
    return doubtful_imports_check_site_lists(pipeline->db, error);
}

static bool run(Call *call, GError **error) {
    if (call->operands[0] == NULL) {
        return error_set(error, ERROR_USAGE,
                         "say which import: its number from `outscore status`, its file, or last");
    }
    g_auto(Pipeline) pipeline = {0};
    return pipeline_configure(&pipeline, call, call->operands[1], error) &&
           pipeline_finish(&pipeline, undo(&pipeline, call->operands[0], error), error);
}

const Command COMMAND_UNDO = {
    .name = "undo",
    .operands = "NUMBER|FILE|last [DIR]",
    .most_operands = 2,
    .uses = FOR_UPKEEP,
    .summary = "Take a bad import back",
    .description =
        "Removes what an import stored, and brings back what it had replaced. Later imports stay. "
        "Undoing a refused file ends its warning. The file is then passed over until it changes. "
        "Run `outscore run` afterwards for a new "
        "report.",
    .examples = "  outscore undo last\n  outscore undo exports/tickets-2025-03-14.csv\n  outscore "
                "undo 412 --db network.db\n",
    .run = run,
};
