/* An xls workbook, as Excel 5 to 2003 save it. */
#pragma once

#include "ingest/table/workbook.h"

MUST_CHECK Workbook *xls_open(Bytes *file, GError **error);
