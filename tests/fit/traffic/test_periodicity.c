#include "fit/traffic/demand.h"
#include "fit/traffic/periodicity.h"
#include "tests/fit/trial.h"

typedef struct {
    int days;
    Seconds step;
    double memory; /* of the noise, from sample to sample; 1 is a random walk */
    double noise;
    double daily;   /* the amplitude of the daily wave */
    double weekend; /* how much lower Saturday and Sunday are */
    double other;   /* the period in hours of a further wave, if any */
    double growth;  /* over the whole time, as a share of the start */
    double missing; /* the share of samples; with any, Sunday mornings are missing too */
} Traffic;

static GArray *draw_samples(gsl_rng *random, Traffic traffic, const Zone *zone, Instant start) {
    GArray *samples = g_array_new(FALSE, FALSE, sizeof(Sample));
    double noise = 0;
    for (Seconds since = 0; since < traffic.days * DAY; since += traffic.step) {
        const double hour = to_hours(zone_wall(zone, start + since) - ORIGIN);
        const double pattern = traffic.daily * sin(2 * G_PI * hour / 24) -
                               (fmod(hour, 168) >= 120 ? traffic.weekend : 0) +
                               (traffic.other > 0 ? 20 * sin(2 * G_PI * hour / traffic.other) : 0);
        noise = traffic.memory * noise + gsl_ran_gaussian_ziggurat(random, 1) * traffic.noise;
        const double size = 1 + traffic.growth * to_hours(since) / (24 * traffic.days);
        const Sample sample = {start + since, size * (1000 + pattern) + noise};
        const bool is_missing = traffic.missing > 0 && (gsl_rng_uniform(random) < traffic.missing ||
                                                        (int)fmod(hour, 168) / 12 == 12);
        g_array_append_vals(samples, &sample, is_missing ? 0 : 1);
    }
    return samples;
}

typedef struct {
    double daily;
    double weekly;
    double too_short;
    Periodicity last;
} Calls;

/* From the middle of October, so that the clocks go back. */
static Calls call(Traffic traffic, int rounds) {
    g_autoptr(gsl_rng) random = seeded(9);
    g_autoptr(Zone) zone = zone_new("Europe/Berlin", NULL);
    g_autoptr(Fourier) fourier = fourier_new();
    g_autoptr(SpanSet) none = span_set_new();
    const Instant start = ORIGIN + 40 * WEEK - 2 * HOUR;
    Calls calls = {0};
    for (int round = 0; round < rounds; round++) {
        g_autoptr(GArray) samples = draw_samples(random, traffic, zone, start);
        g_autoptr(GArray) cells = g_array_new(FALSE, FALSE, sizeof(CellSamples));
        g_array_append_vals(cells, &(CellSamples){.samples = samples}, 1);
        g_auto(Hourly) hourly =
            hourly_new(zone_wall(zone, start) / HOUR, (size_t)traffic.days * 24);
        const Metric load = {"load", METRIC_LEVEL, ""};
        g_autoptr(GArray) lines = demand_timelines(cells, 0, &load, zone);
        (void)demand_fit(lines, &load, (ProfileRules){zone, SPAN_ALL, none, false}, &hourly);
        assert_true(periodicity_test(&hourly, (PeriodicityRules){16, 0, 0}, fourier, &calls.last,
                                     NULL, NULL));
        calls.daily += (calls.last.period_hours == 24) / (double)rounds;
        calls.weekly += (calls.last.period_hours == 168) / (double)rounds;
        calls.too_short += (calls.last.test.verdict == VERDICT_TOO_FEW) / (double)rounds;
    }
    return calls;
}

TEST(noise_is_seldom_called_periodic) {
    static const struct {
        const char *name;
        Traffic traffic;
    } CASES[] = {
        {"white noise", {28, HOUR, 0, .noise = 5}},
        {"AR(1)", {28, HOUR, 0.9, .noise = 5}},
        {"random walk", {28, HOUR, 1, .noise = 5}},
        {"random walk, 2 weeks", {14, HOUR, 1, .noise = 5}},
        {"random walk, 5 days", {5, HOUR, 1, .noise = 5}},
        {"AR(1), gaps and growth", {56, HOUR, 0.9, 5, .growth = 1, .missing = 0.2}},
        {"random walk, gaps", {28, HOUR, 1, 5, .missing = 0.1}},
        {"AR(1), every 15 minutes", {21, 15 * MINUTE, 0.9, .noise = 5}},
        {"random walk, daily", {84, DAY, 1, .noise = 5}},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        const Calls calls = call(CASES[i].traffic, 600);
        assert_measured(CASES[i].name, calls.daily + calls.weekly, 0, 0.08);
        assert_within(calls.too_short, 0, 0);
    }
}

TEST(daily_and_weekly_patterns_are_told_apart) {
    assert_measured("daily", call((Traffic){28, HOUR, 0.5, 20, .daily = 60}, 400).daily, 0.96,
                    1.001);
    assert_measured("daily, gaps and growth",
                    call((Traffic){56, HOUR, 0.5, 20, 60, .growth = 1, .missing = 0.2}, 400).daily,
                    0.95, 1.001);
    assert_measured("weekly", call((Traffic){28, HOUR, 0.5, 20, 60, .weekend = 40}, 400).weekly,
                    0.96, 1.001);
    assert_measured("weekly, daily samples",
                    call((Traffic){84, DAY, 0.5, 10, .weekend = 40}, 400).weekly, 0.96, 1.001);
    assert_within(call((Traffic){4, MINUTE, 0.5, 20, .daily = 60}, 1).daily, 1, 1);
    assert_within(call((Traffic){28, 12 * HOUR, 0, 1, .other = 24.001}, 1).too_short, 0, 0);
}

TEST(data_without_noise_or_without_length) {
    const Calls exact = call((Traffic){28, HOUR, .daily = 60}, 1);
    assert_within(exact.daily, 1, 1);
    assert_close(exact.last.strength, 1, 1e-9);
    assert_close(exact.last.dominant_hours, 24, 1e-9);
    const Calls flat = call((Traffic){28, HOUR, .noise = 0}, 1);
    assert_int_equal(flat.last.test.verdict, VERDICT_CONSISTENT);
    assert_true(isnan(flat.last.dominant_hours) && isnan(flat.last.strength));
    assert_within(call((Traffic){2, HOUR, 0, 1, .daily = 60}, 1).too_short, 1, 1);
    assert_within(call((Traffic){10, DAY, 0, 1, .weekend = 60}, 1).too_short, 1, 1);
}

TEST(the_free_search_finds_other_periods_and_strength_is_a_share_of_variance) {
    assert_close(call((Traffic){28, HOUR, 0, 5, .other = 37}, 1).last.dominant_hours, 37, 0.005);
    assert_close(call((Traffic){56, HOUR, 0, 5, 5, .other = 9.5}, 1).last.dominant_hours, 9.5,
                 0.005);
    /* A wave of amplitude 20 has a variance of 200, and this noise one of 100. */
    assert_close(call((Traffic){112, HOUR, 0, 10, .daily = 20}, 1).last.strength, 2.0 / 3, 0.03);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(noise_is_seldom_called_periodic),
        cmocka_unit_test(daily_and_weekly_patterns_are_told_apart),
        cmocka_unit_test(data_without_noise_or_without_length),
        cmocka_unit_test(the_free_search_finds_other_periods_and_strength_is_a_share_of_variance),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
