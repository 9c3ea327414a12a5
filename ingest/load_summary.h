/* What there is to say of a file once it has been read. */
#pragma once

#include "ingest/rows/rows.h"

/* The notices that any kind of file may earn. */
void load_add_notices(const Load *load);

/* Fills in the load's inspection, from as much as was found out. */
void load_describe(const Load *load, bool is_loaded);
