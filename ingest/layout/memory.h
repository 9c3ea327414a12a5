/* A source keeps its reading while its header and settings stay the same, so that a small file
 * can't flip it. */
#pragma once

#include "db/readings.h"
#include "ingest/layout/columns.h"

/* Gives the roles that are not settled the columns that they had last time, and settles them.
 * A guess from under `fewest_rows` rows is passed over. */
MUST_CHECK bool memory_recall(Db *db, const IngestSettings *settings, int64_t fewest_rows,
                              Columns *columns, bool is_settled[ROLE_COUNT], GError **error);

/* `filtered` counts the rows that --only and --skip left out. `used_rules` holds the Filter of
 * each depth or excuse that some row took. */
MUST_CHECK bool memory_store(Db *db, ImportId import, const IngestSettings *settings,
                             const Columns *columns, int64_t filtered, GHashTable *used_rules,
                             GError **error);
