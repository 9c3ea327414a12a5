/* A command: the options that it takes, its help, and how it is called. */
#pragma once

#include "cli/options/options.h"
#include "core/instant.h"

#include <string.h>

typedef enum { EXIT_DONE = 0, EXIT_FAILED = 1, EXIT_USAGE = 2, EXIT_BELOW_TARGET = 3 } ExitCode;

static inline ExitCode exit_code_of(const GError *error) {
    return error_is(error, ERROR_USAGE) ? EXIT_USAGE : EXIT_FAILED;
}

typedef struct Command Command;

typedef struct {
    const Options *options;
    char *const *operands;
    Instant now;
    ExitCode exit_code; /* for a command that ran to its end but has bad news */
    const Command *command;
} Call;

struct Command {
    const char *name; /* all its words, as in "model loss" */
    const char *operands;
    guint most_operands;
    OptionUse uses;
    bool only_shows; /* so that `quiet` must not blank it */
    const char *summary;
    const char *description;
    const char *examples;
    bool (*run)(Call *call, GError **error); /* also runs its subcommands */
    const Command *const *subcommands;       /* NULL, or a list that ends with NULL */
};

/* The last word of its name. */
static inline const char *command_word(const Command *command) {
    const char *space = strrchr(command->name, ' ');
    return space != NULL ? space + 1 : command->name;
}

/* By its word, in a list that ends with NULL; NULL if there is none. */
static inline const Command *command_find(const Command *const *commands, const char *word) {
    while (*commands != NULL && g_strcmp0(command_word(*commands), word) != 0) {
        commands++;
    }
    return *commands;
}
