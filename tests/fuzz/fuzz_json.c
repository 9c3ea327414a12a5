#include "tests/fuzz/fuzz_ingest.h"

/* The kind of file decides which list holds the records. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const RecordKind KINDS[] = {KIND_TICKETS, KIND_TRAFFIC, KIND_SITES};
    if (size > 0 && (data[0] == '{' || data[0] == '[')) {
        fuzz_ingest(data, size, KINDS[size % G_N_ELEMENTS(KINDS)]);
    }
    return 0;
}
