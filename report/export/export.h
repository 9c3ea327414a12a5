/* What the database holds, as CSV. Tickets and traffic are written so that they load again. */
#pragma once

#include "core/output.h"
#include "core/zone.h"
#include "db/listing.h"

MUST_CHECK bool export_listing(Db *db, ListingKind kind, const Zone *zone, Output *output,
                               GError **error);

/* A row for each site, cell and time, with a column for each metric. */
MUST_CHECK bool export_traffic(Db *db, const Zone *zone, Output *output, GError **error);
