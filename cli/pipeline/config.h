/* outscore.ini. GKeyFile would drop all but the last of a repeated key, refuses keys above the
 * first section, and gives no line numbers, so the few rules are applied here. */
#pragma once

#include "cli/options/options.h"

typedef struct {
    char *name;
    Options *options;
} Section;

typedef struct {
    Options *options;    /* above the first section, or under [outscore] */
    GArray *sources;     /* of Section */
    GArray *models;      /* of ModelSection */
    GArray *comparisons; /* of Section */
} Config;

Config config_new(void);
void config_clear(Config *config);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Config, config_clear)

/* Paths in the text are taken from the folder of `path`. */
MUST_CHECK bool config_parse(const char *text, const char *path, Config *config, GError **error);
MUST_CHECK bool config_read(const char *path, Config *config, GError **error);
