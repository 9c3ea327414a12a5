/* Keeps the stored families of ticket rows in line with the rules of identity.h. */
#pragma once

#include "db/tickets.h"

/* After an import's last row was added. */
MUST_CHECK bool ticket_families_finish_import(Db *db, const TicketImport *rows, GError **error);

/* Removes an import's rows; those that they had replaced count again. */
MUST_CHECK bool ticket_families_remove_import(Db *db, ImportId import, GError **error);

/* Removes the rows of an entry that db/gone_rows.h made. */
MUST_CHECK bool ticket_families_remove_gone(Db *db, ImportId entry, GError **error);
