/* A model's section of the config file: [model blocks NAME]. */
#pragma once

#include "cli/model/model.h"

typedef struct {
    const Model *model;
    char *name;
    Options *options;
} ModelSection;

/* An array of ModelSection, which owns their names and options. */
GArray *model_sections_new(void);

/* `heading` is what follows the word "model". */
MUST_CHECK bool model_sections_open(GArray *sections, const char *heading, GError **error);

/* The keys that it takes: its model's options, less those of the command alone. */
OptionUse model_section_uses(const ModelSection *section);

/* Where a path starts in a value that need not be one, or NULL. */
const char *model_section_path_in(const OptionSpec *spec, const char *value);

/* Adds each answer to the result. A section that can't be evaluated becomes a warning. */
void model_sections_evaluate(const GArray *sections, Db *db, Result *result);
