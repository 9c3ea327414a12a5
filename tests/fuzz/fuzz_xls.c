#include "ingest/table/xls/xls.h"
#include "tests/fuzz/fuzz_sheet.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_workbook(data, size, xls_open);
    return 0;
}
