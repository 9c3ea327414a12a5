#include "fit/stats/poisson.h"
#include "tests/check.h"

/* P(N <= count), or P(N >= count), by adding terms outward from `count` until they vanish. */
static double poisson_tail(int64_t count, double mean, bool is_lower) {
    double term = exp((double)count * log(mean) - mean - lgamma((double)count + 1));
    double sum = 0;
    for (double k = (double)count; term > 1e-13;) {
        sum += term;
        term *= is_lower ? k-- / mean : mean / ++k;
    }
    return sum;
}

TEST(bounds_match_the_published_table) {
    static const double CASES[][3] = {
        {0, 0, 3.6889}, {1, 0.025318, 5.5716}, {10, 4.7954, 18.390}, {100, 81.364, 121.63}};
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        double low = 0;
        double high = 0;
        assert_true(poisson_bounds((int64_t)CASES[i][0], &low, &high, NULL));
        assert_close(low, CASES[i][1], 5e-5);
        assert_close(high, CASES[i][2], 5e-5);
    }
}

TEST(each_bound_leaves_its_tail_for_every_count) {
    for (int64_t count = 0; count <= 100000; count++) {
        double low = 0;
        double high = 0;
        assert_true(poisson_bounds(count, &low, &high, NULL));
        assert_close(poisson_tail(count, high, true), 0.025, 1e-5);
        if (count > 0) {
            assert_close(poisson_tail(count, low, false), 0.025, 1e-5);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bounds_match_the_published_table),
        cmocka_unit_test(each_bound_leaves_its_tail_for_every_count),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
