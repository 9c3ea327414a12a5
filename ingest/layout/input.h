/* From a file's bytes to the text of one table: unpacks it, and chooses a workbook's sheet. */
#pragma once

#include "core/notice.h"
#include "ingest/layout/table.h"
#include "ingest/source/container.h"
#include "ingest/table/xlsx_sheet.h"

typedef struct {
    Container container;
    SheetText sheet;
    char *sheet_name; /* NULL unless it is a workbook */
} Input;

/* `input` must be cleared even if this fails. */
MUST_CHECK bool input_open(Bytes *file, RecordKind kind, const IngestSettings *settings,
                           Input *input, Notices *notices, GError **error);
void input_clear(Input *input);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Input, input_clear)

/* Each table has a place of its own in the rows. */
MUST_CHECK Table *input_table(const Input *input, RecordKind kind, const IngestSettings *settings,
                              GError **error);
