#include "fit/scopes/load_dependence.h"
#include "fit/stats/failure_trend.h"
#include "fit/stats/false_discovery.h"
#include "tests/fit/trial.h"

typedef struct {
    double exponential;
    double trend;
    double mean_shape;
} Rejections;

static Rejections rejections(Truth truth, int sites, double hours, int rounds) {
    g_autoptr(gsl_rng) random = seeded(1);
    Rejections shares = {0};
    for (int round = 0; round < rounds; round++) {
        g_auto(Network) network = network_new(hours);
        network_draw(&network, random, truth, sites);
        const Figures *figures = network_estimate(&network);
        shares.exponential += (figures->exponential.test.p < 0.05) / (double)rounds;
        shares.trend += (figures->trend.test.p < 0.05) / (double)rounds;
        shares.mean_shape += figures->exponential.weibull_shape / rounds;
    }
    return shares;
}

TEST(poisson_sites_are_rejected_one_time_in_twenty) {
    const Rejections few = rejections((Truth){400, 1, 2, 1.2, 1}, 1, 8000, 4000);
    assert_measured("exponential, 20 failures", few.exponential, 0.03, 0.07);
    assert_measured("trend, 20 failures", few.trend, 0.03, 0.07);
    const Rejections many = rejections((Truth){52, 1, 2, 1.2, 1}, 1, 8760, 2000);
    assert_measured("exponential, 160 failures", many.exponential, 0.03, 0.07);
    assert_measured("trend, 160 failures", many.trend, 0.03, 0.07);
    /* Here the merge gap swallows one failure in forty. */
    const Rejections flapping = rejections((Truth){1, 1, 0.1, 0.5, 1}, 1, 1000, 1000);
    assert_measured("exponential, MTBF of 1 h", flapping.exponential, 0.03, 0.07);
}

TEST(so_is_a_network_with_a_failure_every_five_minutes) {
    const Rejections network = rejections((Truth){660 / 12.6, 1, 2.133, 1.2, 1}, 660, 72, 800);
    assert_measured("exponential, 660 sites", network.exponential, 0.03, 0.07);
    assert_measured("trend, 660 sites", network.trend, 0.03, 0.07);
}

TEST(weibull_gaps_are_caught_and_measured) {
    const Rejections weibull = rejections((Truth){50, 0.6, 2, 1.2, 1}, 1, 5200, 1000);
    assert_measured("power at shape 0.6", weibull.exponential, 0.95, 1.001);
    assert_measured("its fitted shape", weibull.mean_shape, 0.57, 0.65);
}

TEST(the_nist_handbook_case) {
    const double times[] = {5, 40, 43, 175, 389, 712, 747, 795, 1299, 1478};
    const FailureTrend trend = failure_trend_test((Arrivals){times, G_N_ELEMENTS(times), 1500}, 1);
    assert_close(trend.shape, 0.483506, 1e-5);
    assert_close(trend.test.statistic, -1.327, 2e-4);
}

TEST(the_false_discovery_rule_steps_up) {
    /* The bounds for five tests are 0.01, 0.02, 0.03, 0.04 and 0.05. */
    Test tests[] = {test_from_p(9, 0, 0.045), test_from_p(9, 0, 0.015), test_too_few(1),
                    test_from_p(9, 0, 0.025), test_from_p(9, 0, 0.024), test_from_p(9, 0, 0.9)};
    const Verdict expected[] = {VERDICT_CONSISTENT, VERDICT_REJECTED, VERDICT_TOO_FEW,
                                VERDICT_REJECTED,   VERDICT_REJECTED, VERDICT_CONSISTENT};
    g_autoptr(GPtrArray) family = g_ptr_array_new();
    for (size_t i = 0; i < G_N_ELEMENTS(tests); i++) {
        g_ptr_array_add(family, &tests[i]);
    }
    false_discovery_control(family);
    for (size_t i = 0; i < G_N_ELEMENTS(tests); i++) {
        assert_int_equal(tests[i].verdict, expected[i]);
    }
}

/* Sites of which the busier fail more, each with the hazard rate x (1 - share + share x load). */
static LoadDependence fit_load(gsl_rng *random, double share, double hours) {
    g_auto(Network) network = network_new(hours);
    for (int site = 0; site < 20; site++) {
        const double size = 1 + site % 2;
        WeekProfile profile;
        for (int hour = 0; hour < HOURS_PER_WEEK; hour++) {
            profile.hours[hour] = 5 * size * (1 + 0.8 * sin(2 * G_PI * hour / 24));
        }
        g_autoptr(GArray) tickets = g_array_new(FALSE, FALSE, sizeof(Ticket));
        for (double time = 0; (time += gsl_ran_exponential(random, 25 / size)) < hours;) {
            const double load = profile.hours[(int)time % HOURS_PER_WEEK] / (5 * size);
            if (gsl_rng_uniform(random) < (1 - share + share * load) / 2) {
                const Ticket ticket = ticket_at(time, time + 1);
                g_array_append_val(tickets, ticket);
                time += 1;
            }
        }
        network_add(&network, tickets, 1, &profile);
    }
    return load_dependence_fit((const SiteRecord *)network.records->data, network.records->len,
                               network_parts(&network));
}

TEST(load_dependence_is_found_only_where_it_is) {
    g_autoptr(gsl_rng) random = seeded(2);
    double alarms = 0;
    for (int round = 0; round < 1000; round++) {
        alarms += fit_load(random, 0, 500).test.p < 0.05;
    }
    assert_measured("load, false alarms", alarms / 1000, 0.02, 0.07);
    const LoadDependence fit = fit_load(random, 0.6, 40000);
    assert_int_equal(fit.test.verdict, VERDICT_REJECTED);
    assert_close(fit.base_rate, 0.4 * 0.03, 0.1);
    assert_close(fit.slope, 0.6 * 0.02 / 5, 0.1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(poisson_sites_are_rejected_one_time_in_twenty),
        cmocka_unit_test(so_is_a_network_with_a_failure_every_five_minutes),
        cmocka_unit_test(weibull_gaps_are_caught_and_measured),
        cmocka_unit_test(the_nist_handbook_case),
        cmocka_unit_test(the_false_discovery_rule_steps_up),
        cmocka_unit_test(load_dependence_is_found_only_where_it_is),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
