#pragma once

#include "cli/options/command.h"

/* `commands` ends with NULL. */
char *help_overview(const Command *const *commands);
char *help_command(const Command *command);
