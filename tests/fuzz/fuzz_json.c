#include "ingest/table/json/json.h"
#include "tests/fuzz/fuzz_sheet.h"

/* The kind of file decides which list holds the records. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    g_autoptr(Bytes) bytes = bytes_from_memory((const char *)data, size);
    g_autoptr(Notices) notices = notices_new();
    g_autoptr(GError) error = NULL;
    g_autofree char *path = NULL;
    g_auto(SheetText) sheet = {0};
    const JsonRequest request = {.kind = (RecordKind)(size % KIND_COUNT)};
    const bool ok = json_read_table(bytes, request, &sheet, &path, notices, &error);
    g_assert(ok ? error == NULL : error_is(error, ERROR_INPUT));
    if (ok) {
        fuzz_check_text(&sheet);
    }
    return 0;
}
