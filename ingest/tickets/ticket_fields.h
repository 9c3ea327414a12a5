/* What the rows of ticket exports and of down/up logs have in common. */
#pragma once

#include "ingest/rows/fields.h"
#include "ingest/rows/intake.h"

/* All but the site, the times and whether it is planned. Its text lasts until the next row. */
MUST_CHECK bool ticket_from_row(Fields *fields, Intake *intake, Ticket *ticket, GError **fault);
