/* Rows that wait to be inserted many at a time, which takes SQLite half as long. For query.c only.
 * Results are SQLite's status codes, and a failure stays until the rows are discarded. */
#pragma once

#include "db/value.h"

#include <stdbool.h>

typedef struct Bulk Bulk;

Bulk *bulk_new(sqlite3 *handle);
void bulk_free(Bulk *bulk);

/* Copies the values. */
int bulk_add(Bulk *bulk, const char *sql, const SqlValue *values, size_t count);

/* One of these must come before any other use of the connection. */
int bulk_finish(Bulk *bulk);
void bulk_discard(Bulk *bulk);
