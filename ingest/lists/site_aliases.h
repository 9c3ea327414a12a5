/* The alias columns of a site list. */
#pragma once

#include "ingest/rows/rows.h"

/* From the current row. An alias of two sites refuses the file: either choice would move data. */
MUST_CHECK bool site_aliases_store(Load *load, SiteId site, GError **error);

/* Once the list is in: refuses it if an alias is itself a listed site. */
MUST_CHECK bool site_aliases_check(const Load *load, GError **error);

MUST_CHECK bool site_aliases_warn_of_overlaps(const Load *load, GError **error);
