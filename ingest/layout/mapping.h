/* Gives the columns their roles: as --map says, as the source's last file had them, or as guessed.
 */
#pragma once

#include "db/database.h"
#include "ingest/layout/columns.h"
#include "ingest/layout/guess/profile.h"

/* Only mapped values are filled in. What can't be told is left as questions in `columns`, which
 * like `profile` must be cleared even if this fails. */
MUST_CHECK bool columns_resolve(Table *table, RecordKind kind, const IngestSettings *settings,
                                Db *db, bool is_named_for_site, Profile *profile, Columns *columns,
                                Notices *notices, GError **error);
