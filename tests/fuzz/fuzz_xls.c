#include "ingest/table/xls/xls.h"
#include "tests/fuzz/fuzz.h"

/* Without a database, since most of what can go wrong lies in offsets and sizes, and takes many
 * tries to reach. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    g_autoptr(Bytes) bytes = bytes_from_memory((const char *)data, size);
    g_autoptr(GError) error = NULL;
    g_autoptr(Workbook) workbook = xls_open(bytes, &error);
    bool ok = workbook != NULL;
    for (guint i = 0; ok && i < workbook->sheets->len; i++) {
        g_auto(SheetText) text = {0};
        ok = workbook_read_sheet(workbook, i, DECIMAL_UNKNOWN, &text, &error);
    }
    g_assert(ok ? error == NULL : error_is(error, ERROR_INPUT));
    return 0;
}
