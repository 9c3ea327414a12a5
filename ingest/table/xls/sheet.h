/* The cells of one worksheet of an xls workbook. */
#pragma once

#include "ingest/table/workbook.h"

MUST_CHECK bool xls_sheet_read(const Workbook *workbook, const Sheet *sheet, Grid *grid,
                               GError **error);
