#include "tests/fuzz/fuzz.h"
#include "tests/fuzz/scanner_twin.h"

/* The first byte chooses the delimiter, the decimal mark and so on. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size > 0) {
        (void)twin_compare(twin_form(data[0]), (const char *)data + 1, size - 1);
    }
    return 0;
}
