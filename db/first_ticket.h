/* When the tickets first show that a site exists. */
#pragma once

#include "core/records.h"
#include "db/database.h"

/* Of any row, even one that does not count; INSTANT_FOREVER if it has none. */
MUST_CHECK bool db_first_ticket(Db *db, SiteId site, Instant *start, GError **error);
