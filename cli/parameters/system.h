/* The block diagram that --system or --paths gives. */
#pragma once

#include "cli/options/options.h"
#include "cli/parameters/parameters.h"
#include "model/blocks/diagram.h"

typedef struct {
    const Option *option; /* NULL for the lone device that stands in when neither is given */
    Structure *structure;
    Diagram *diagram;
} BlockSystem;

/* It must be cleared even if this fails. */
MUST_CHECK bool system_read(const Options *options, BlockSystem *system, GError **error);
void system_clear(BlockSystem *system);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BlockSystem, system_clear)

/* Puts the place where the part is written before the error's message, and returns false. */
bool system_blame(const BlockSystem *system, guint part, GError **error);

/* See parameters_mention. */
void system_mention(const BlockSystem *system, Parameters *parameters);
