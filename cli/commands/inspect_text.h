/* An inspection as text for the terminal. */
#pragma once

#include "ingest/rows/inspection.h"

/* What was detected, and the first rows. */
void inspect_text_append(GString *text, const Inspection *inspection);

/* The section for outscore.ini; nothing for a file that was refused. */
void inspect_text_append_section(GString *text, const char *name, const Inspection *inspection);
