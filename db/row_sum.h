/* A CRC-32 of a table's rows, whatever its columns. For this folder only. */
#pragma once

#include "core/error.h"
#include "db/connection.h"

#include <stdint.h>

/* Once for each connection. */
MUST_CHECK bool row_sum_define(Db *db, GError **error);

/* Of the rows whose rowids lie in the range; with no range, of all. */
typedef struct {
    int64_t first;
    int64_t count;
} RowRange;

MUST_CHECK bool row_sum(Db *db, const char *table, const RowRange *range, int64_t *checksum,
                        GError **error);
