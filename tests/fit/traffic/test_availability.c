#include "fit/traffic/availability.h"
#include "tests/check.h"

#include <math.h>

enum { COUNT = 4 };

/* Samples of a quarter of an hour; NaN is a missing one. */
static void add(AvailabilityParts *parts, MetricKind kind, const char *unit,
                const double values[COUNT]) {
    g_auto(Timeline) counter = timeline_empty(kind);
    for (Instant i = 0; i < COUNT; i++) {
        if (!isnan(values[i])) {
            timeline_append(&counter, (Span){900 * i, 900 * (i + 1)}, values[i]);
        }
    }
    availability_add(parts, &counter, unit);
}

static void expect(const AvailabilityParts *parts, const double expected[COUNT]) {
    g_auto(Timeline) shares = availability_shares(parts);
    assert_int_equal(shares.samples->len, COUNT);
    for (guint i = 0; i < COUNT; i++) {
        assert_int_equal(timeline_span(&shares, i).end, 900 * (i + 1));
        assert_true(fabs(timeline_value(&shares, i) - expected[i]) < 1e-12);
    }
}

TEST(every_scale_gives_the_same_shares) {
    static const struct {
        MetricKind kind;
        const char *unit;
        double values[COUNT];
    } CASES[] = {{METRIC_AVAILABILITY, "%", {100, 1, 0, 100.2}},
                 {METRIC_AVAILABILITY, "%", {1, 0.01, 0, 1.002}},
                 {METRIC_AVAILABILITY, "%", {900, 9, 0, 901}},
                 {METRIC_AVAILABILITY, "s", {900, 9, 0, 900}},
                 {METRIC_DOWNTIME, "s", {0, 891, 905, 0}},
                 {METRIC_DOWNTIME, "min", {0, 14.85, 15, 0}},
                 {METRIC_DOWNTIME, "%", {0, 99, 100, 0}}};
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_auto(AvailabilityParts) parts = availability_parts_new();
        add(&parts, CASES[i].kind, CASES[i].unit, CASES[i].values);
        expect(&parts, (double[]){1, 0.01, 0, 1});
    }
}

TEST(downtimes_add_up_and_the_lowest_share_holds) {
    g_auto(AvailabilityParts) parts = availability_parts_new();
    add(&parts, METRIC_DOWNTIME, "s", (double[]){90, 900, NAN, 0});
    add(&parts, METRIC_DOWNTIME, "s", (double[]){180, 900, NAN, NAN});
    add(&parts, METRIC_AVAILABILITY, "%", (double[]){90, NAN, 100, 40});
    add(&parts, METRIC_AVAILABILITY, "%", (double[]){NAN, NAN, 0.8, 1});
    expect(&parts, (double[]){0.7, 0, 0.8, 0.4});
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_scale_gives_the_same_shares),
        cmocka_unit_test(downtimes_add_up_and_the_lowest_share_holds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
