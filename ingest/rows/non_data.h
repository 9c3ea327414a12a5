/* Rows below the header that are not data, and not mere bad rows either. */
#pragma once

#include "ingest/layout/columns.h"

/* For a row that failed to load: whether it is a total, or a line such as "Page 1 of 3". */
bool row_is_footer(const Row *row, const Columns *columns);

/* The same for the name in a site list, where any text would load. It is therefore stricter. */
bool name_is_footer(const char *name);

/* Whether it heads a table whose columns stand elsewhere, so that its rows would be misread. */
bool row_is_other_header(const Row *row, const Columns *columns);
