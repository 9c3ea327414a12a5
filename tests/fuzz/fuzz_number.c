#include "core/duration.h"
#include "core/unit.h"
#include "tests/fuzz/fuzz.h"

#include <math.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    g_autofree char *text = fuzz_text(data, size);
    for (DecimalMark mark = DECIMAL_UNKNOWN; mark <= DECIMAL_COMMA; mark++) {
        double value = 0;
        double again = 0;
        const Unit *unit = NULL;
        if (quantity_parse(text, mark, &value, &unit)) {
            g_assert(isfinite(value));
            g_assert(number_parse(number_exact(value).text, DECIMAL_POINT, &again));
            g_assert(again == value);
        }
        if (duration_parse(text, mark, mark == DECIMAL_POINT ? MINUTE : 0, &value) == DURATION_OK) {
            g_assert(value >= 0 && isfinite(value));
        }
    }
    return 0;
}
