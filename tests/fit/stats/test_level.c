#include "fit/stats/level.h"
#include "fit/stats/prediction.h"
#include "tests/fit/trial.h"

enum { PAST_DAYS = 365, DAYS_AHEAD = 30, ROUNDS = 1000 };

typedef struct {
    double coverage;
    double width; /* over the mean */
} Grade;

/* The logarithm of the rate takes a random walk, by `drift` in 30 days. */
static Grade grade(double per_day, double drift) {
    g_autoptr(gsl_rng) random = seeded(10);
    Grade found = {0, 0};
    for (int round = 0; round < ROUNDS; round++) {
        Bin bins[PAST_DAYS];
        double actual = 0;
        double rate = per_day;
        for (int day = 0; day < PAST_DAYS + DAYS_AHEAD; day++) {
            rate *= exp(gsl_ran_gaussian(random, drift / sqrt(DAYS_AHEAD)));
            const double count = gsl_ran_poisson(random, rate);
            if (day < PAST_DAYS) {
                bins[day] = (Bin){1, count, count};
            } else {
                actual += count;
            }
        }
        const Level level = level_estimate((BinSeries){bins, PAST_DAYS, DAYS_AHEAD, DAYS_AHEAD},
                                           (LevelPrior){true, 1, true, 1, 1, 0.2});
        const double mean = level.level * DAYS_AHEAD;
        const Interval interval = predict_count(mean, level_variance(level, mean)).interval;
        found.coverage += covers(interval, actual) * 1.0 / ROUNDS;
        found.width += (interval.high - interval.low) / mean / ROUNDS;
    }
    return found;
}

/* The prior drift alone would give a width of 0.82. */
TEST(a_steady_year_narrows_the_interval) {
    const Grade steady = grade(12, 0);
    assert_measured("steady, coverage", steady.coverage, 0.95, 1.001);
    assert_measured("steady, width", steady.width, 0.2, 0.55);
}

TEST(a_drifting_rate_is_covered) {
    assert_measured("drift of 15%", grade(12, 0.15).coverage, 0.92, 0.99);
    assert_measured("drift of 30%", grade(12, 0.3).coverage, 0.87, 0.99);
}

TEST(one_recent_failure_makes_no_trend) {
    Bin bins[PAST_DAYS];
    for (int day = 0; day < PAST_DAYS; day++) {
        bins[day] = (Bin){1, day == PAST_DAYS - 1, day == PAST_DAYS - 1};
    }
    const Level level = level_estimate((BinSeries){bins, PAST_DAYS, DAYS_AHEAD, DAYS_AHEAD},
                                       (LevelPrior){true, 1, true, 1, 1, 0.2});
    assert_within(level.trend, 1, 1.6);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_steady_year_narrows_the_interval),
        cmocka_unit_test(a_drifting_rate_is_covered),
        cmocka_unit_test(one_recent_failure_makes_no_trend),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
