/* A worksheet as comma-separated UTF-8, in which each row stands on the line of its number. */
#pragma once

#include "ingest/table/xlsx.h"

typedef struct {
    Bytes *text;
    int64_t rows;        /* that are not empty */
    char tall_merge[32]; /* the last range, such as B4:B6, that is merged over several rows */
} SheetText;

void sheet_text_clear(SheetText *sheet);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SheetText, sheet_text_clear)

/* Numbers are written with `mark`. `sheet` must be cleared even if this fails. */
MUST_CHECK bool sheet_text_read(const Workbook *workbook, guint index, DecimalMark mark,
                                SheetText *sheet, GError **error);
