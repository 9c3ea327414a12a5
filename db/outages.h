/* The outages of the last fit, and the stretches of downtime that they make. */
#pragma once

#include "core/records.h"
#include "db/database.h"

/* `tickets` and `pieces` are the arrays into which the outage points. */
MUST_CHECK bool db_outage_write(Db *db, const Outage *outage, const Ticket *tickets,
                                const Span *pieces, GError **error);

/* Replaces the set's content. */
MUST_CHECK bool db_downtime_read(Db *db, SiteId site, SpanSet *downtime, GError **error);
