/* Warnings of what the database lacks. */
#pragma once

#include "fit/input/inventory.h"

/* Of the files with data near the window: what loading them warned of, and the rows left out. */
MUST_CHECK bool omissions_warn_of_files(Db *db, Span window, int64_t *rejected_rows,
                                        Notices *warnings, GError **error);

/* That there are no tickets, no traffic or no site list. `knows_outages` may hold without tickets.
 */
void omissions_warn_of_kinds(const Inventory *inventory, bool knows_outages, Notices *warnings);
