/* An xlsx or xlsm workbook, after ECMA-376. */
#pragma once

#include "ingest/table/workbook.h"

MUST_CHECK Workbook *xlsx_open(Bytes *archive, GError **error);
