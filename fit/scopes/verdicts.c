#include "fit/scopes/verdicts.h"

#include "fit/stats/false_discovery.h"

enum { EXPONENTIAL, TREND, FIRST_METRIC };

static Test *test_of(Figures *figures, guint family) {
    if (family >= FIRST_METRIC) {
        return &figures->metrics[family - FIRST_METRIC].periodicity.test;
    }
    return family == TREND ? &figures->trend.test : &figures->exponential.test;
}

/* Each test is one family over all scopes of a kind. */
void verdicts_settle(GArray *figures, guint metric_count) {
    for (ScopeKind kind = 0; kind < SCOPE_NETWORK; kind++) {
        for (guint family = 0; family < FIRST_METRIC + metric_count; family++) {
            g_autoptr(GPtrArray) tests = g_ptr_array_new();
            for (guint i = 0; i < figures->len; i++) {
                Figures *own = &g_array_index(figures, Figures, i);
                if (own->kind == kind) {
                    g_ptr_array_add(tests, test_of(own, family));
                }
            }
            false_discovery_control(tests);
        }
    }
}
