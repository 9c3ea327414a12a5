#include "db/backup.h"
#include "cli/commands/commands.h"
#include "cli/console.h"

static bool run(Call *call, GError **error) {
    const char *target = call->operands[0];
    if (target == NULL) {
        return error_set(error, ERROR_USAGE, "say which file to write");
    }
    g_auto(Pipeline) pipeline = {0};
    if (!pipeline_configure(&pipeline, call, call->operands[1], error) ||
        !pipeline_connect(&pipeline, error) || !db_backup(pipeline.db, target, error)) {
        return false;
    }
    console_inform("%s: copied to %s, and checked", db_path(pipeline.db), target);
    return true;
}

const Command COMMAND_BACKUP = {
    .name = "backup",
    .operands = "FILE [DIR]",
    .most_operands = 2,
    .uses = FOR_UPKEEP,
    .summary = "Copy the database, even during a run",
    .description = "Writes the database, as the last finished run left it, to one file, and checks "
                   "the copy. An earlier backup of that name is replaced only by a whole and sound "
                   "one. Any command reads the copy with --db.",
    .examples = "  outscore backup copy.db\n"
                "  outscore backup /srv/backups/outscore.db /var/lib/outscore\n",
    .run = run,
};
