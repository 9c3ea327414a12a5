/* JSON records as a table. The header is on line 0, so that each record's number is its line. */
#pragma once

#include "core/records.h"
#include "ingest/table/grid.h"

typedef struct {
    RecordKind kind;
    const char *encoding; /* may be NULL */
    const char *path;     /* of the records; NULL: those that fit best */
    DecimalMark mark;
    const GPtrArray *header_if_empty; /* NULL: an empty list is refused */
} JsonRequest;

/* Sets `path` to that of the records. `sheet` must be cleared even if this fails. */
MUST_CHECK bool json_read_table(Bytes *bytes, JsonRequest request, SheetText *sheet, char **path,
                                Notices *notices, GError **error);
