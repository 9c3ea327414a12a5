/* The alias columns of a site list. */
#pragma once

#include "ingest/rows/fields.h"
#include "ingest/rows/intake.h"

/* From the current row. An alias of two sites refuses the file: either choice would move data. */
MUST_CHECK bool site_aliases_store(Fields *fields, Intake *intake, SiteId site, GError **error);

/* Once the list is in: refuses it if an alias is itself a listed site. */
MUST_CHECK bool site_aliases_check(Intake *intake, GError **error);

MUST_CHECK bool site_aliases_warn_of_overlaps(Intake *intake, GError **error);
