/* Rows to the site list, with its groups and aliases. */
#pragma once

#include "ingest/rows/intake.h"
#include "ingest/rows/rows.h"

MUST_CHECK bool load_sites(const FilePlan *plan, Rows *rows, Intake *intake, GError **error);
