/* From a file's bytes to the text of one table: unpacks it, and chooses a sheet or a list. */
#pragma once

#include "core/notice.h"
#include "ingest/layout/table.h"
#include "ingest/source/container.h"
#include "ingest/table/grid.h"

typedef struct {
    Container container;
    SheetText sheet;
    char *sheet_name; /* or the path of JSON's records; NULL for plain text */
    /* Then the header is on line 0, each line is the record of that number, and a tab in a cell
     * stands only between the items of a list. */
    bool is_json;
} Input;

/* `input` must be cleared even if this fails. */
MUST_CHECK bool input_open(Bytes *file, RecordKind kind, const IngestSettings *settings,
                           Input *input, Notices *notices, GError **error);
void input_clear(Input *input);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Input, input_clear)

/* Each table has a place of its own in the rows. */
MUST_CHECK Table *input_table(const Input *input, RecordKind kind, const IngestSettings *settings,
                              GError **error);
