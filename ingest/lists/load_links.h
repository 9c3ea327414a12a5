/* Rows to the links between sites. */
#pragma once

#include "ingest/rows/intake.h"
#include "ingest/rows/rows.h"

MUST_CHECK bool load_links(const FilePlan *plan, Rows *rows, Intake *intake, GError **error);
