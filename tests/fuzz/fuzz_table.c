#include "tests/fuzz/fuzz_ingest.h"

/* The first byte chooses the kind of file; '2' is the first kind. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size > 0) {
        fuzz_ingest(data + 1, size - 1, data[0] % KIND_COUNT);
    }
    return 0;
}
