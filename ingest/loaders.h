/* Rows to records: a loader for each kind of file. Each reads an opened Load to its end. */
#pragma once

#include "ingest/rows/rows.h"

MUST_CHECK bool load_sites(Load *load, GError **error);
MUST_CHECK bool load_links(Load *load, GError **error);
MUST_CHECK bool load_maintenance(Load *load, GError **error);
MUST_CHECK bool load_tickets(Load *load, GError **error);
MUST_CHECK bool load_traffic(Load *load, GError **error);

/* load_tickets hands a down/up log to this. */
MUST_CHECK bool load_log(Load *load, GError **error);
