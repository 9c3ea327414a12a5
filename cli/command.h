/* The commands. Each is defined in a file of its own. */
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
    const char *summary;
    const char *description;
    const char *examples;
    bool (*run)(Call *call, GError **error);
    const Command *const *subcommands; /* NULL, or a list that ends with NULL */
};

/* The last word of its name. */
static inline const char *command_word(const Command *command) {
    const char *space = strrchr(command->name, ' ');
    return space != NULL ? space + 1 : command->name;
}

extern const Command COMMAND_RUN;
extern const Command COMMAND_INGEST;
extern const Command COMMAND_FIT;
extern const Command COMMAND_REPORT;
extern const Command COMMAND_INSPECT;
extern const Command COMMAND_EXPORT;
extern const Command COMMAND_STATUS;
extern const Command COMMAND_UNDO;
extern const Command COMMAND_MODEL;
extern const Command COMMAND_SIMULATE;
