/* Rows of a down/up log to events, and those to tickets. */
#pragma once

#include "ingest/rows/intake.h"
#include "ingest/rows/rows.h"

MUST_CHECK bool load_log(const FilePlan *plan, Rows *rows, Intake *intake, GError **error);
