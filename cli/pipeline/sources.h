/* The files to load, by source, each with its settings. */
#pragma once

#include "cli/pipeline/pipeline.h"
#include "ingest/settings/settings.h"

typedef struct {
    IngestSettings *settings;
    GPtrArray *paths[KIND_COUNT];
} Source;

/* An array of Source; the first is the top level of the config file with the command line.
 * Where no option names a file, the folder's tickets*, traffic*, sites* and maintenance* count. */
MUST_CHECK GArray *sources_gather(const Pipeline *pipeline, GError **error);
