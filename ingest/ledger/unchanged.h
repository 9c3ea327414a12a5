/* Passing over files that were loaded before, without opening them. */
#pragma once

#include "db/imports.h"
#include "ingest/settings/settings.h"

/* The files of one source and kind that came before in this run. */
typedef GArray LoadOrder;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LoadOrder, g_array_unref)

LoadOrder *load_order_new(void);

typedef enum { FILE_LOADED, FILE_UNCHANGED, FILE_UNDONE } FileOutcome;

/* Whether this very file was loaded with these settings, or undone; else it is to be loaded. A
 * later file wins over an earlier one, so it is also read again if an earlier one that overlaps it
 * was. */
MUST_CHECK bool unchanged_judge(Db *db, const Import *file, const char *path,
                                const IngestSettings *settings, const LoadOrder *order,
                                FileOutcome *outcome, LastImport *last, GError **error);
