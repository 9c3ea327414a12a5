#include "cli/commands/commands.h"
#include "cli/console.h"
#include "cli/help.h"
#include "core/text.h"

#include <signal.h>
#include <string.h>

static const Command *const COMMANDS[] = {&COMMAND_RUN,      &COMMAND_INGEST,
                                          &COMMAND_FIT,      &COMMAND_REPORT,
                                          &COMMAND_INSPECT,  &COMMAND_EXPORT,
                                          &COMMAND_STATUS,   &COMMAND_UNDO,
                                          &COMMAND_CHECK,    &COMMAND_BACKUP,
                                          &COMMAND_MODEL,    &COMMAND_COMPARE,
                                          &COMMAND_SIMULATE, NULL};

/* The command, or its subcommand, that the first words name. */
static const Command *find_command(char *const *words) {
    const Command *command = command_find(COMMANDS, words[0]);
    const Command *subcommand = command != NULL && command->subcommands != NULL
                                    ? command_find(command->subcommands, words[1])
                                    : NULL;
    return subcommand != NULL ? subcommand : command;
}

static bool print_help(const Command *command, GError **error) {
    g_autofree char *text = command != NULL ? help_command(command) : help_overview(COMMANDS);
    return console_print(text, error);
}

static bool run_command(const Command *command, char **words, ExitCode *code, GError **error) {
    g_autoptr(Options) options = options_new();
    g_auto(GStrv) operands = NULL;
    const bool is_subcommand = command_word(command) != command->name;
    if (!options_parse(words + (is_subcommand ? 2 : 1), command->uses, options, &operands, error)) {
        return false;
    }
    if (g_strv_length(operands) > command->most_operands) {
        return error_set(error, ERROR_USAGE,
                         "unexpected argument '%s'; an option takes one value, so repeat the "
                         "option or name a folder",
                         operands[command->most_operands]);
    }
    /* One that only prints ends when its reader does; the others have work to finish. */
    if ((command->uses & (FOR_INGEST | FOR_FIT | FOR_UPKEEP | FOR_SIMULATE)) != 0) {
        (void)signal(SIGPIPE, SIG_IGN);
    }
    Call call = {options, operands, g_get_real_time() / G_USEC_PER_SEC, EXIT_DONE, command};
    const bool ok = command_find(COMMANDS, words[0])->run(&call, error);
    *code = call.exit_code;
    return ok;
}

static bool dispatch(char **arguments, ExitCode *code, GError **error) {
    const char *const *words = (const char *const *)arguments;
    if (words[0] == NULL) {
        return error_set(error, ERROR_USAGE, "no command given; `outscore run` does the whole job");
    }
    if (text_is_one_of(words[0], "--version|version")) {
        return console_print("outscore " OUTSCORE_VERSION "\n", error);
    }
    if (text_is_one_of(words[0], "--help|-h|help")) {
        return print_help(find_command(arguments + 1), error);
    }
    const Command *command = find_command(arguments);
    if (command == NULL) {
        return error_set(error, ERROR_USAGE, "unknown command '%s'", words[0]);
    }
    if (g_strv_contains(words, "--help") || g_strv_contains(words, "-h")) {
        return print_help(command, error);
    }
    if (command->subcommands != NULL) {
        return words[1] == NULL || words[1][0] == '-'
                   ? error_set(error, ERROR_USAGE, "say which %s first: %s", command->name,
                               command->operands)
                   : error_set(error, ERROR_USAGE, "unknown %s '%s'; choose from %s", command->name,
                               words[1], command->operands);
    }
    return run_command(command, arguments, code, error);
}

int main(int argc, char **argv) {
    g_autoptr(GError) error = NULL;
    ExitCode code = EXIT_DONE;
    /* A limit on file size then fails like a full disk, with a message. */
    (void)signal(SIGXFSZ, SIG_IGN);
    if (argc > 0 && dispatch(argv + 1, &code, &error)) {
        return (int)code;
    }
    if (error != NULL) {
        console_tell("error: %s", error->message);
    }
    if (exit_code_of(error) == EXIT_FAILED) {
        return EXIT_FAILED;
    }
    const Command *command = find_command(argv + 1);
    console_tell("See `outscore %s%s--help`.", command != NULL ? command->name : "",
                 command != NULL ? " " : "");
    return EXIT_USAGE;
}
