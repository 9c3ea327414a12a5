#include "db/check.h"
#include "cli/commands/commands.h"
#include "cli/console.h"
#include "core/number.h"
#include "core/text.h"

enum { MOST_FAULTS = 20, LONGEST_REPAIR = 2000 };

static void add_point(GString *out, const char *text) {
    g_string_append(out, "  - ");
    console_wrap(out, text, 4, 4);
}

static void add_repair(GString *out, const Damage *damage, const char *path) {
    add_point(out,
              damage->doubts_records
                  ? "With neither, this and then `outscore run --reload` go on with the rows as "
                    "they are. Some are wrong, and may stay so:"
              : damage->loses_traffic
                  ? "Or delete only the damaged samples with this. `outscore run --reload` then "
                    "brings back those whose exports are still there:"
                  : "Or mend the indexes with this, and then run `outscore fit`. Nothing is lost:");
    g_autofree char *printable = text_printable(path);
    g_autofree char *quoted = g_shell_quote(printable);
    g_string_append_printf(out, "      sqlite3 %s \"%s\"\n", quoted,
                           g_strchomp(damage->repair->str));
}

static void add_advice(GString *out, const Damage *damage, const char *path) {
    g_string_append(out, "\nTo recover\n");
    if (!damage->breaks_file && damage->repair->len == 0) {
        add_point(out, "Run `outscore fit`. Only its results are damaged, so nothing is lost.");
        return;
    }
    add_point(out,
              "First copy the database, with any file of its name plus -wal, -shm or -journal, "
              "to another folder. Nothing below can then cost you data.");
    add_point(out, "With a backup: remove those files, put the backup in the database's place, and "
                   "run `outscore run`, which loads the exports that came since.");
    add_point(out, "If you still have every export: remove those files, and run `outscore run`. "
                   "Imports that were undone must be undone again.");
    if (!damage->breaks_file && damage->repair->len <= LONGEST_REPAIR) {
        add_repair(out, damage, path);
    } else {
        add_point(
            out,
            "With neither, `.recover` in the sqlite3 shell rescues the rows that it can read.");
    }
}

static bool tell(const Damage *damage, const char *path, GError **error) {
    g_autoptr(GString) out = g_string_new(NULL);
    const guint count = damage->faults->len;
    g_autofree char *verdict = g_strconcat(path, count > 0 ? " is damaged" : " is sound.", NULL);
    console_wrap(out, verdict, 0, 2);
    for (guint i = 0; i < MIN(count, MOST_FAULTS); i++) {
        add_point(out, g_ptr_array_index(damage->faults, i));
    }
    if (count > MOST_FAULTS) {
        g_string_append_printf(out, "  and %s more\n", number_count(count - MOST_FAULTS).text);
    }
    if (count > 0) {
        add_advice(out, damage, path);
    }
    return console_print(out->str, error);
}

static bool run(Call *call, GError **error) {
    g_auto(Pipeline) pipeline = {0};
    g_auto(Damage) damage = damage_new();
    g_autoptr(GError) cause = NULL;
    if (!pipeline_configure(&pipeline, call, call->operands[0], error)) {
        return false;
    }
    if (!(pipeline_connect(&pipeline, &cause) && db_check(pipeline.db, &damage, &cause)) &&
        !damage_take_error(&damage, cause, error)) {
        return false;
    }
    call->exit_code = damage.faults->len > 0 ? EXIT_FAILED : EXIT_DONE;
    return tell(&damage, pipeline_db_path(&pipeline), error);
}

const Command COMMAND_CHECK = {
    .name = "check",
    .operands = "[DIR]",
    .most_operands = 1,
    .uses = FOR_UPKEEP,
    .only_shows = true,
    .summary = "Look for damage in the database, and say how to recover",
    .description =
        "Reads the whole database: SQLite's pages and indexes, the tables and every "
        "traffic block. If any is damaged, it says what and how to recover, and the exit "
        "code is 1. It changes nothing, and may be used during a run.",
    .examples = "  outscore check\n  outscore check --db /srv/backups/outscore.db\n",
    .run = run,
};
