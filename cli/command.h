/* The commands. Each is defined in a file of its own. */
#pragma once

#include "cli/options.h"
#include "core/instant.h"

typedef enum { EXIT_DONE = 0, EXIT_FAILED = 1, EXIT_USAGE = 2 } ExitCode;

typedef struct {
    const Options *options;
    char *const *operands;
    Instant now;
    ExitCode exit_code; /* for a command that ran to its end but has bad news */
} Call;

typedef struct {
    const char *name;
    const char *operands;
    guint most_operands;
    OptionUse uses;
    const char *summary;
    const char *description;
    const char *examples;
    bool (*run)(Call *call, GError **error);
} Command;

extern const Command COMMAND_RUN;
extern const Command COMMAND_INGEST;
extern const Command COMMAND_FIT;
extern const Command COMMAND_REPORT;
extern const Command COMMAND_INSPECT;
extern const Command COMMAND_EXPORT;
extern const Command COMMAND_SIMULATE;
