/* What the rows of ticket exports and of down/up logs have in common. */
#pragma once

#include "ingest/rows/rows.h"

/* All but the site and the times. Its text lasts until the next row. */
Ticket ticket_from_row(Load *load);

/* The file needs a site column, unless it is plainly of one site. */
MUST_CHECK bool ticket_require_site(Load *load, GError **error);
