#include "fit/stats/false_discovery.h"

#include "core/sort.h"

void false_discovery_control(GPtrArray *tests) {
    g_autofree double *values = g_new(double, tests->len);
    size_t count = 0;
    for (guint i = 0; i < tests->len; i++) {
        const Test *test = g_ptr_array_index(tests, i);
        if (test->verdict != VERDICT_TOO_FEW) {
            values[count++] = test->p;
        }
    }
    sort_magnitudes(values, count);
    size_t rank = count;
    while (rank > 0 && values[rank - 1] >= SIGNIFICANCE * (double)rank / (double)count) {
        rank--;
    }
    for (guint i = 0; i < tests->len; i++) {
        Test *test = g_ptr_array_index(tests, i);
        if (test->verdict != VERDICT_TOO_FEW) {
            test->verdict =
                rank > 0 && test->p <= values[rank - 1] ? VERDICT_REJECTED : VERDICT_CONSISTENT;
        }
    }
}
