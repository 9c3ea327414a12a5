#include "model/markov/redundancy.h"
#include "tests/model/sampling.h"

#include <gsl/gsl_cdf.h>

static double simulate_life(const Redundancy *system, guint failed, GRand *random) {
    double hours = 0;
    while (failed < system->k) {
        const double failure = draw_exponential(random, system->mttf / (system->n - failed));
        const double repair = failed > 0 ? draw_exponential(random, system->mttr) : INFINITY;
        hours += fmin(failure, repair);
        failed = failure < repair ? failed + 1 : failed - 1;
    }
    return hours;
}

TEST(the_model_agrees_with_simulation) {
    static const Redundancy CASES[] = {
        {1, 1, 10, 2, 0}, {2, 2, 10, 5, 0}, {9, 4, 30, 2.5, 0}, {40, 7, 100, 3, 0}};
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
        assert_agrees(system->mttr * (1 / redundancy_unavailability(system) - 1), between_outages);
    }
}

TEST(with_no_repair_both_tails_are_binomial) {
    const Redundancy system = {120, 60, 1000, INFINITY, 0};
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
    const Redundancy system = {2, 2, 1e4, 1e-3, 0};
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

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_model_agrees_with_simulation),
        cmocka_unit_test(with_no_repair_both_tails_are_binomial),
        cmocka_unit_test(a_stiff_pair_follows_its_eigenvalues),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
