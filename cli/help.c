#include "cli/help.h"

#include "cli/console.h"

enum { HELP_COLUMN = 30 };

char *help_overview(const Command *const *commands) {
    GString *text = g_string_new(
        "Usage: outscore COMMAND [OPTIONS]\n\n"
        "Scores how much service each site and the whole network lose, from trouble tickets and\n"
        "traffic.\n\nCommands:\n");
    for (; *commands != NULL; commands++) {
        g_string_append_printf(text, "  %-10s %s\n", (*commands)->name, (*commands)->summary);
    }
    g_string_append(
        text,
        "\nExamples:\n"
        "  outscore run --tickets tickets.csv --traffic traffic.csv\n"
        "  outscore simulate --out demo && outscore run demo\n\n"
        "`outscore COMMAND --help` gives a command's options, and `outscore "
        "--version` the version.\n"
        "Exit codes: 0 done (warnings allowed), 1 failed, 2 wrong usage, 3 a target was missed.\n");
    return g_string_free(text, FALSE);
}

static void append_options(GString *text, OptionUse uses) {
    g_string_append(text, "\nOptions:\n");
    for (const OptionSpec *spec = NULL; (spec = option_spec_next(spec, uses)) != NULL;) {
        g_autofree char *flag = g_strdup_printf("  --%s %s", spec->name, spec->placeholder);
        g_autofree char *help =
            g_strconcat(spec->help, spec->is_repeatable ? " Repeatable." : "", NULL);
        g_string_append_printf(text, "%-*s ", HELP_COLUMN - 1, flag);
        console_wrap(text, help, HELP_COLUMN, HELP_COLUMN);
    }
}

static void append_subcommands(GString *text, const Command *const *commands) {
    g_string_append(text, "\nCommands:\n");
    for (; *commands != NULL; commands++) {
        g_string_append_printf(text, "  %-14s %s\n", command_word(*commands), (*commands)->summary);
    }
}

char *help_command(const Command *command) {
    GString *text = g_string_new(NULL);
    g_string_append_printf(text, "Usage: outscore %s %s%s[OPTIONS]\n\n", command->name,
                           command->operands, command->operands[0] != '\0' ? " " : "");
    console_wrap(text, command->description, 0, 0);
    if (command->subcommands != NULL) {
        append_subcommands(text, command->subcommands);
    } else {
        append_options(text, command->uses);
    }
    g_string_append_printf(text, "\nExamples:\n%s", command->examples);
    return g_string_free(text, FALSE);
}
