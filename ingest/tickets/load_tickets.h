/* Rows of a ticket export to tickets. */
#pragma once

#include "ingest/rows/intake.h"
#include "ingest/rows/rows.h"

MUST_CHECK bool load_tickets(const FilePlan *plan, Rows *rows, Intake *intake, GError **error);
