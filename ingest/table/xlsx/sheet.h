/* The cells of one worksheet of an xlsx workbook. */
#pragma once

#include "ingest/table/workbook.h"

MUST_CHECK bool xlsx_sheet_read(const Workbook *workbook, const Sheet *sheet, Grid *grid,
                                GError **error);
