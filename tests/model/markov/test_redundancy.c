#include "model/markov/chain.h"
#include "model/markov/redundancy.h"
#include "tests/model/sampling.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>

static double simulate_life(const Redundancy *system, guint failed, GRand *random) {
    double hours = 0;
    while (failed < system->k) {
        const double failure = draw_exponential(random, system->mttf / (system->n - failed));
        double repair = INFINITY;
        for (guint crew = 0; crew < system->crews && crew < failed; crew++) {
            repair = fmin(repair, draw_exponential(random, system->mttr));
        }
        hours += fmin(failure, repair);
        failed = failure < repair ? failed + 1 : failed - 1;
    }
    return hours;
}

TEST(the_model_agrees_with_simulation) {
    static const Redundancy CASES[] = {{1, 1, 10, 2, 0, 1},
                                       {2, 2, 10, 5, 0, 1},
                                       {9, 4, 30, 2.5, 0, 1},
                                       {40, 7, 100, 3, 0, 1},
                                       {9, 5, 20, 6, 0, 3}};
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        const Redundancy *system = &CASES[i];
        const double hours = 20;
        Average life = {0};
        Average lasted = {0};
        Average between_outages = {0};
        for (int run = 0; run < 60000; run++) {
            const double drawn = simulate_life(system, 0, random);
            average_add(&life, drawn);
            average_add(&lasted, drawn > hours);
            average_add(&between_outages, simulate_life(system, system->k - 1, random));
        }
        Chance reliability;
        redundancy_reliability(system, &hours, 1, &reliability);
        assert_agrees(redundancy_mttf(system), life);
        assert_agrees(reliability.up, lasted);
        const double outage = system->mttr / MIN(system->crews, system->k);
        assert_agrees(outage * (1 / redundancy_unavailability(system) - 1), between_outages);
    }
}

TEST(with_no_repair_both_tails_are_binomial) {
    const Redundancy system = {120, 60, 1000, INFINITY, 0, 1};
    const double hours[] = {0.1, 30, 700, 3000, 9000};
    Chance chances[G_N_ELEMENTS(hours)];
    redundancy_reliability(&system, hours, G_N_ELEMENTS(hours), chances);
    for (size_t i = 0; i < G_N_ELEMENTS(hours); i++) {
        assert_close(chances[i].down, gsl_cdf_binomial_Q(59, -expm1(-hours[i] / 1000), 120), 1e-9);
        assert_close(chances[i].up, gsl_cdf_binomial_Q(60, exp(-hours[i] / 1000), 120), 1e-9);
    }
}

/* The paper's eq. 8, with the slow eigenvalue taken from the product of the two. */
TEST(a_stiff_pair_follows_its_eigenvalues) {
    const Redundancy system = {2, 2, 1e4, 1e-3, 0, 1};
    const double f = 1 / system.mttf;
    const double sum = 3 * f + 1 / system.mttr;
    const double fast = -(sum + sqrt(sum * sum - 8 * f * f)) / 2;
    const double slow = 2 * f * f / fast;
    const double hours[] = {1e9, 5e10, 3e12};
    Chance chances[G_N_ELEMENTS(hours)];
    redundancy_reliability(&system, hours, G_N_ELEMENTS(hours), chances);
    for (size_t i = 0; i < G_N_ELEMENTS(hours); i++) {
        assert_close(chances[i].up, fast / (fast - slow) * exp(slow * hours[i]), 1e-10);
    }
}

TEST(with_a_crew_each_the_states_are_binomial) {
    enum { COUNT = REDUNDANCY_LARGEST_K };
    const Redundancy system = {COUNT, COUNT, 10, 30, 0, COUNT};
    double shares[COUNT + 1];
    redundancy_states(&system, shares);
    for (guint down = 300; down <= COUNT; down += 50) {
        assert_close(shares[down], gsl_ran_binomial_pdf(down, 0.75, COUNT), 1e-9);
    }
    assert_close(redundancy_unavailability(&system), pow(0.75, COUNT), 1e-9);
}

/* Against the chain's own solution, which takes no short cut at late times. */
TEST(a_constant_rate_of_failure_is_assumed_only_once_it_holds) {
    g_autoptr(GRand) random = g_rand_new_with_seed(5);
    for (int trial = 0; trial < 60; trial++) {
        const guint k = 1 + draw_below(random, 25);
        const double mttr = exp(g_rand_double_range(random, -6, 2));
        const Redundancy system = {k + draw_below(random, 30), k, 1, mttr, 0,
                                   1 + draw_below(random, 4)};
        g_autoptr(Chain) chain = chain_new(k + 1);
        for (guint i = 0; i < k; i++) {
            chain_add(chain, i, i + 1, system.n - i);
            chain_add(chain, i, MAX(i, 1) - 1, MIN(i, system.crews) / mttr);
        }
        const double life = redundancy_mttf(&system);
        const double hours[] = {20 * life, life, 0.5, life / 1000, 3};
        Chance chances[G_N_ELEMENTS(hours)];
        redundancy_reliability(&system, hours, G_N_ELEMENTS(hours), chances);
        for (size_t i = 0; i < G_N_ELEMENTS(hours); i++) {
            double shares[26] = {1};
            chain_advance(chain, shares, hours[i]);
            double up = 0;
            for (guint failed = 0; failed < k; failed++) {
                up += shares[failed];
            }
            assert_close(chances[i].down, shares[k], 1e-9);
            assert_close(chances[i].up, up, 1e-9);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_model_agrees_with_simulation),
        cmocka_unit_test(with_no_repair_both_tails_are_binomial),
        cmocka_unit_test(a_stiff_pair_follows_its_eigenvalues),
        cmocka_unit_test(with_a_crew_each_the_states_are_binomial),
        cmocka_unit_test(a_constant_rate_of_failure_is_assumed_only_once_it_holds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
