#include "model/markov/survivability.h"
#include "tests/model/sampling.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_linalg.h>

enum { MOVES = 4, MOST_STATES = 25, GRID_STEPS = 60000 };

#define GRID_STEP 0.01

G_DEFINE_AUTOPTR_CLEANUP_FUNC(gsl_matrix, gsl_matrix_free)

typedef struct {
    guint i;
    guint j;
    double rate;
} Move;

/* The paper's eq. 1. A move that can't happen has the rate 0. */
static Move move_from(const Disaster *disaster, guint i, guint j, int which) {
    const Tier first = disaster->primary;
    const Tier second = disaster->secondary;
    const Move moves[MOVES] = {
        {MAX(i, 1) - 1, j, i / first.mttf},
        {i, MAX(j, 1) - 1, j / second.mttf},
        i == 0 ? (Move){first.size, j, 1 / disaster->recovery_hours}
               : (Move){MIN(i + 1, first.size), j, i < first.size ? 1 / first.mttr : 0},
        {i, MIN(j + 1, second.size), j < second.size ? 1 / second.mttr : 0}};
    return moves[which];
}

static gsl_matrix *full_chain_step(const Disaster *disaster) {
    const guint width = disaster->secondary.size + 1;
    const guint states = (disaster->primary.size + 1) * width;
    g_autoptr(gsl_matrix) generator = gsl_matrix_calloc(states, states);
    for (guint from = 0; from < states; from++) {
        for (int which = 0; which < MOVES; which++) {
            const Move move = move_from(disaster, from / width, from % width, which);
            *gsl_matrix_ptr(generator, from, move.i * width + move.j) += move.rate * GRID_STEP;
            *gsl_matrix_ptr(generator, from, from) -= move.rate * GRID_STEP;
        }
    }
    gsl_matrix *step = gsl_matrix_alloc(states, states);
    assert_int_equal(gsl_linalg_exponential_ss(generator, step, GSL_PREC_DOUBLE), 0);
    return step;
}

/* The unavailability at every step of the grid. Leaves the last state in `chances`. */
static double *full_chain_curve(const Disaster *disaster, double *chances) {
    const guint width = disaster->secondary.size + 1;
    g_autoptr(gsl_matrix) step = full_chain_step(disaster);
    double *curve = g_new0(double, GRID_STEPS);
    for (int at = 0; at < GRID_STEPS; at++) {
        double before[MOST_STATES];
        for (guint from = 0; from < step->size1; from++) {
            curve[at] += from / width + from % width < disaster->need ? chances[from] : 0;
            before[from] = chances[from];
        }
        const int side = (int)step->size1;
        cblas_dgemv(CblasRowMajor, CblasTrans, side, side, 1, step->data, side, before, 1, 0,
                    chances, 1);
    }
    return curve;
}

static void check_curve(const Disaster *disaster, const double *curve) {
    g_autoptr(Survivability) model = survivability_new(disaster);
    double mu = 0;
    for (int at = 0; at < GRID_STEPS; at++) {
        mu = fmax(mu, fabs(curve[at] - curve[0]));
    }
    for (int at = 0; at < GRID_STEPS; at = 3 * at + 1) {
        assert_close(survivability_at(model, at * GRID_STEP).down, curve[at], 1e-8);
    }
    const double m0 = curve[GRID_STEPS - 1];
    int last_outside = GRID_STEPS - 1;
    while (fabs(curve[last_outside] - m0) <= mu / 100) {
        last_outside--;
    }
    Recovery recovery;
    assert_true(survivability_recovery(model, &recovery, NULL));
    assert_close(recovery.m0, m0, 1e-8);
    assert_close(recovery.ma, curve[0], 1e-8);
    assert_close(recovery.mu, mu, 1e-4);
    assert_within(recovery.relaxation_hours, (last_outside - 0.1) * GRID_STEP,
                  (last_outside + 1.1) * GRID_STEP);
}

static Tier random_tier(GRand *random) {
    return (Tier){1 + draw_below(random, 4), g_rand_double_range(random, 3, 30),
                  g_rand_double_range(random, 0.5, 3)};
}

TEST(the_exact_form_agrees_with_the_full_chain) {
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    for (int trial = 0; trial < 20; trial++) {
        Disaster disaster = {
            .primary = random_tier(random), .starts_all_up = true, .recovery_stages = 1};
        disaster.secondary = random_tier(random);
        disaster.recovery_hours = g_rand_double_range(random, 0.5, 12);
        disaster.need = 1 + draw_below(random, disaster.primary.size + disaster.secondary.size);
        const guint width = disaster.secondary.size + 1;
        double chances[MOST_STATES] = {0};
        chances[width - 1] = 1;
        g_autofree double *from_all_up = full_chain_curve(&disaster, chances);
        check_curve(&disaster, from_all_up);
        /* A second disaster strikes the chain in its steady state. */
        for (guint from = width; from < MOST_STATES; from++) {
            chances[from % width] += chances[from];
            chances[from] = 0;
        }
        g_autofree double *from_steady = full_chain_curve(&disaster, chances);
        disaster.is_product_form = true;
        check_curve(&disaster, from_steady);
        disaster.is_product_form = disaster.starts_all_up = false;
        check_curve(&disaster, from_steady);
    }
}

static double draw_recovery(const Disaster *disaster, GRand *random) {
    double hours = 0;
    for (guint stage = 0; stage < disaster->recovery_stages; stage++) {
        hours += draw_exponential(random, disaster->recovery_hours / disaster->recovery_stages);
    }
    return hours;
}

/* A recovery's whole length is drawn when it starts, and then counted down. */
static bool simulate_shortage(const Disaster *disaster, double hours, GRand *random) {
    double recovery = draw_recovery(disaster, random);
    for (Move now = {0, disaster->secondary.size, 0};;) {
        Move next = now;
        double soonest = INFINITY;
        for (int which = 0; which < MOVES; which++) {
            const Move move = move_from(disaster, now.i, now.j, which);
            const double drawn = move.rate > 0 ? draw_exponential(random, 1 / move.rate) : INFINITY;
            const double wait = now.i == 0 && move.i > 0 ? recovery : drawn;
            next = wait < soonest ? move : next;
            soonest = fmin(soonest, wait);
        }
        hours -= soonest;
        if (hours < 0) {
            return now.i + now.j < disaster->need;
        }
        recovery = now.i > 0 && next.i == 0 ? draw_recovery(disaster, random) : recovery - soonest;
        now = next;
    }
}

static void check_by_simulation(Disaster disaster) {
    g_autoptr(Survivability) model = survivability_new(&disaster);
    g_autoptr(GRand) random = g_rand_new_with_seed(4);
    for (int hours = 5; hours <= 45; hours *= 3) {
        Average short_of_points = {0};
        for (int run = 0; run < 20000; run++) {
            average_add(&short_of_points, simulate_shortage(&disaster, hours, random));
        }
        assert_agrees(survivability_at(model, hours).down, short_of_points);
    }
}

TEST(a_larger_network_agrees_with_simulation) {
    check_by_simulation((Disaster){{20, 30, 2}, {15, 20, 2}, 13, 25, true, false, 1});
}

/* The small first tier empties again and again, so later recoveries count too. */
TEST(erlang_recovery_agrees_with_simulation) {
    check_by_simulation((Disaster){{2, 8, 6}, {3, 20, 2}, 4, 12, true, false, 2});
    check_by_simulation((Disaster){{2, 8, 6}, {3, 20, 2}, 4, 6, true, false, 30});
    check_by_simulation((Disaster){{20, 30, 2}, {15, 20, 2}, 13, 36, true, false, 3});
}

TEST(a_tier_that_never_fails_again_relaxes_at_the_gamma_quantile) {
    for (guint stages = 1; stages <= SURVIVABILITY_MOST_STAGES; stages *= 10) {
        const Disaster disaster = {{3, 1e9, 1}, {0, 1, 1}, 1, 50, false, false, stages};
        g_autoptr(Survivability) model = survivability_new(&disaster);
        Recovery recovery;
        assert_true(survivability_recovery(model, &recovery, NULL));
        assert_close(recovery.relaxation_hours, gsl_cdf_gamma_Qinv(0.01, stages, 50.0 / stages),
                     1e-6);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_exact_form_agrees_with_the_full_chain),
        cmocka_unit_test(a_larger_network_agrees_with_simulation),
        cmocka_unit_test(erlang_recovery_agrees_with_simulation),
        cmocka_unit_test(a_tier_that_never_fails_again_relaxes_at_the_gamma_quantile),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
