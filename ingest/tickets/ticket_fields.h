/* What the rows of ticket exports and of down/up logs have in common. */
#pragma once

#include "ingest/rows/fields.h"
#include "ingest/rows/intake.h"

/* All but the site and the times. Its text lasts until the next row. */
Ticket ticket_from_row(Fields *fields, Intake *intake);
