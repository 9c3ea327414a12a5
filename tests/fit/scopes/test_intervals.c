#include "core/numerics.h"
#include "fit/stats/lognormal.h"
#include "fit/stats/repair.h"
#include "tests/fit/trial.h"

typedef struct {
    double mtbf;
    double mttr;
    double loss;
} Coverage;

static void count_coverage(const Figures *figures, double mtbf, double mttr, double loss,
                           double weight, Coverage *coverage) {
    coverage->mtbf += weight * covers(figures_mtbf_interval(figures), mtbf);
    coverage->mttr += weight * covers(figures->mttr, mttr);
    coverage->loss += weight * covers(figures->metrics[0].loss, loss);
}

static Coverage cover(int sites, double hours, int rounds) {
    g_autoptr(gsl_rng) random = seeded(3);
    Coverage coverage = {0};
    for (int round = 0; round < rounds; round++) {
        g_auto(Network) network = network_new(hours);
        network_draw(&network, random, (Truth){50, 1, 2, 1.2, 3}, sites);
        count_coverage(network_estimate(&network), 50, 2, sites * 3 * 2.0 / 52, 1.0 / rounds,
                       &coverage);
    }
    return coverage;
}

TEST(intervals_cover_long_tailed_repairs) {
    const Coverage site = cover(1, 150 * 52, 3000);
    assert_measured("MTBF, n = 150", site.mtbf, 0.93, 0.97);
    assert_measured("MTTR, n = 150", site.mttr, 0.91, 0.97);
    assert_measured("loss, n = 150", site.loss, 0.91, 0.97);
    const Coverage small = cover(1, 20 * 52, 3000);
    assert_measured("MTBF, n = 20", small.mtbf, 0.93, 0.98);
    assert_measured("MTTR, n = 20", small.mttr, 0.88, 0.97);
    assert_measured("loss, n = 20", small.loss, 0.88, 0.97);
    const Coverage network = cover(20, 2016, 600);
    assert_measured("MTBF, 20 sites", network.mtbf, 0.93, 0.97);
    assert_measured("MTTR, 20 sites", network.mttr, 0.91, 0.98);
    assert_measured("loss, 20 sites", network.loss, 0.91, 0.98);
}

TEST(the_mttr_interval_covers_with_few_repairs) {
    enum { ROUNDS = 4000 };
    g_autoptr(gsl_rng) random = seeded(9);
    double covered = 0;
    for (int round = 0; round < ROUNDS; round++) {
        OutagePart parts[10];
        const size_t count = 7 + (size_t)round % 4;
        for (size_t i = 0; i < count; i++) {
            parts[i] = (OutagePart){.hours = 2 * scatter(random, 1.2), .is_repaired = true};
        }
        covered += covers(mttr_interval((OutageParts){parts, count, {0, WEEK}, false}, MINUTE), 2);
    }
    assert_measured("MTTR, n = 7 to 10", covered / ROUNDS, 0.9, 0.97);
}

static int compare_starts(gconstpointer left, gconstpointer right) {
    const Instant a = ((const Ticket *)left)->span.start;
    const Instant b = ((const Ticket *)right)->span.start;
    return (a > b) - (a < b);
}

/* Six storms in a window on average, each of which takes half the sites down for about 12 h. */
TEST(storms_do_not_narrow_the_networks_intervals) {
    enum { SITES = 40, ROUNDS = 400, HOURS = 2016, MOST_STORMS = 40 };
    const double storm_rate = 0.5 * 6 / HOURS;
    const double rate = 1 / 400.0 + storm_rate;
    const double mttr = (2 / 400.0 + 12 * storm_rate) / rate;
    g_autoptr(gsl_rng) random = seeded(4);
    Coverage coverage = {0};
    for (int round = 0; round < ROUNDS; round++) {
        double storms[MOST_STORMS];
        const unsigned count = gsl_ran_poisson(random, 6);
        for (unsigned i = 0; i < count; i++) {
            storms[i] = gsl_ran_flat(random, 0, HOURS);
        }
        g_auto(Network) network = network_new(HOURS);
        for (int site = 0; site < SITES; site++) {
            g_autoptr(GArray) tickets = draw_tickets(random, (Truth){400, 1, 2, 1, 1}, HOURS);
            for (unsigned i = 0; i < count; i++) {
                const Ticket ticket = ticket_at(storms[i], storms[i] + 12 * scatter(random, 0.3));
                g_array_append_vals(tickets, &ticket, gsl_ran_bernoulli(random, 0.5));
            }
            g_array_sort(tickets, compare_starts);
            network_add(&network, tickets, 1, NULL);
        }
        count_coverage(network_estimate(&network), 1 / rate, mttr, SITES * mttr / (1 / rate + mttr),
                       1.0 / ROUNDS, &coverage);
    }
    assert_measured("MTBF, storms", coverage.mtbf, 0.85, 0.99);
    assert_measured("MTTR, storms", coverage.mttr, 0.85, 0.995);
    assert_measured("loss, storms", coverage.loss, 0.88, 0.995);
}

/* The treated arm of Freireich's leukaemia trial, with the figures that R's survival package gives.
 */
TEST(censored_fits_match_a_published_example) {
    double weeks[] = {6, 6, 6, 7, 10, 13, 16, 22, 23, 6, 9, 10, 11, 17, 19, 20, 25, 32, 32, 34, 35};
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(PlotPoint));
    const RepairTimes repair = repair_fit((Durations){weeks, 9, 21, 0.5}, 0, points);
    assert_close(repair.median_hours, 23, 0);
    assert_true(isnan(repair.p90_hours) && isnan(repair.p99_hours));
    for (size_t i = 0; i < G_N_ELEMENTS(weeks); i++) {
        weeks[i] = log(weeks[i]);
    }
    const LawFit weibull = weibull_fit((LogSample){weeks, 9, 21});
    const LawFit lognormal = lognormal_fit((LogSample){weeks, 9, 21});
    assert_close(weibull.scale, 33.76515, 1e-6);
    assert_close(weibull.shape, 1.353735, 1e-6);
    assert_close(weibull.aic, 87.31736, 1e-6);
    assert_close(lognormal.scale, 24.6079, 1e-6);
    assert_close(lognormal.shape, 0.9787248, 1e-6);
    assert_close(lognormal.aic, 85.36031, 1e-6);
}

TEST(the_right_law_wins_and_percentiles_allow_for_open_outages) {
    enum { COUNT = 20000 };
    g_autoptr(gsl_rng) random = seeded(5);
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(PlotPoint));
    for (RepairLaw law = LAW_LOGNORMAL; law <= LAW_WEIBULL; law++) {
        g_autofree double *hours = g_new(double, COUNT);
        size_t ended = 0;
        for (size_t open = COUNT; ended < open;) {
            const double length = law == LAW_WEIBULL ? gsl_ran_weibull(random, 1, 0.7)
                                                     : gsl_ran_lognormal(random, 0, 1.2);
            const double watched = gsl_ran_exponential(random, 10);
            hours[length < watched ? ended++ : --open] = fmin(length, watched);
        }
        const RepairTimes repair = repair_fit((Durations){hours, ended, COUNT, 0.01}, 0, points);
        assert_int_equal(repair.best, law);
        assert_within(repair.best_distance, 0, 0.02);
        assert_close(repair.p90_hours, law == LAW_WEIBULL ? 3.292 : 4.655, 0.05);
        assert_close(repair.quick_share, law == LAW_WEIBULL ? 0.1611 : 0.0192, 0.12);
    }
}

int main(void) {
    numerics_init();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(intervals_cover_long_tailed_repairs),
        cmocka_unit_test(the_mttr_interval_covers_with_few_repairs),
        cmocka_unit_test(storms_do_not_narrow_the_networks_intervals),
        cmocka_unit_test(censored_fits_match_a_published_example),
        cmocka_unit_test(the_right_law_wins_and_percentiles_allow_for_open_outages),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
