/* Rows to maintenance windows. */
#pragma once

#include "ingest/rows/intake.h"
#include "ingest/rows/rows.h"

MUST_CHECK bool load_maintenance(const FilePlan *plan, Rows *rows, Intake *intake, GError **error);
