/* Keeps the stored families of ticket rows in line with the rules of identity.h. */
#pragma once

#include "core/records.h"
#include "db/database.h"

/* After rows were added, from `first_row` on. */
MUST_CHECK bool ticket_families_settle_since(Db *db, int64_t first_row, GError **error);

/* Removes an import's rows; those that they had replaced count again. */
MUST_CHECK bool ticket_families_remove_import(Db *db, ImportId import, GError **error);

/* Removes the rows of an entry that db/gone_rows.h made. */
MUST_CHECK bool ticket_families_remove_gone(Db *db, ImportId entry, GError **error);
