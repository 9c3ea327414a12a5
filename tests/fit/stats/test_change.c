/* docs/compare.md quotes the rates that these print. */
#include "fit/stats/change.h"
#include "tests/fit/trial.h"

enum { DAYS = 90, ROUNDS = 1000, MOST_SITES = 300 };

typedef struct {
    const char *name;
    guint sites;
    guint changed;
    double failures;     /* of the mean site in a period */
    double rate_sigma;   /* between sites, as are all the spreads: that of a lognormal */
    double drift_sigma;  /* of a site's rate from period to period */
    double repeats;      /* that follow a failure on its day, on average */
    double repair_sigma; /* 0: tails as Pareto's with an index of 1.2, and so no variance */
    double trend;        /* of the whole network's rate in the period after */
} World;

static const World ALIKE = {"alike", 300, 25, 4, 0, 0, 0, 1.5, 1};
static const World UNEQUAL = {"unequal", 300, 25, 4, 0.7, 0, 0, 1.5, 1};

typedef struct {
    double rate;
    double badness; /* in the period before */
} Candidate;

static int worst_first(const void *left, const void *right) {
    const double difference =
        ((const Candidate *)right)->badness - ((const Candidate *)left)->badness;
    return (difference > 0) - (difference < 0);
}

static void draw_period(gsl_rng *random, World world, double rate, double traffic,
                        ChangeEvent event, ChangeArm samples[HARM_COUNT][ARM_COUNT], Arm arm) {
    const double drift = world.drift_sigma > 0 ? scatter(random, world.drift_sigma) : 1;
    for (guint i = gsl_ran_poisson(random, rate * drift / (1 + world.repeats)); i > 0; i--) {
        event.day = (guint)gsl_rng_uniform_int(random, DAYS);
        for (guint k = gsl_ran_geometric(random, 1 / (1 + world.repeats)); k > 0; k--) {
            const double hours =
                fmin(24 * DAYS, world.repair_sigma > 0 ? 2 * scatter(random, world.repair_sigma)
                                                       : gsl_ran_pareto(random, 1.2, 0.5));
            const double sizes[HARM_COUNT] = {1, hours,
                                              hours * traffic * (0.2 + gsl_rng_uniform(random))};
            for (Harm harm = 0; harm < HARM_COUNT; harm++) {
                event.size = sizes[harm];
                g_array_append_val(samples[harm][arm].events, event);
            }
        }
    }
}

/* The worst sites of the period before are changed, and their rate is multiplied by `effect`. */
static void run_round(gsl_rng *random, World world, double effect, Change changes[HARM_COUNT]) {
    Candidate sites[MOST_SITES];
    for (guint i = 0; i < world.sites; i++) {
        sites[i].rate = world.failures * scatter(random, world.rate_sigma);
        sites[i].badness = gsl_ran_poisson(random, sites[i].rate) + gsl_rng_uniform(random);
    }
    qsort(sites, world.sites, sizeof *sites, worst_first);
    ChangeArm samples[HARM_COUNT][ARM_COUNT];
    for (Harm harm = 0; harm < HARM_COUNT; harm++) {
        for (Arm arm = 0; arm < ARM_COUNT; arm++) {
            samples[harm][arm] =
                (ChangeArm){arm == ARM_CHANGED ? world.changed : world.sites - world.changed,
                            g_array_new(FALSE, FALSE, sizeof(ChangeEvent))};
        }
    }
    for (guint i = 0; i < world.sites; i++) {
        const Arm arm = i < world.changed ? ARM_CHANGED : ARM_OTHERS;
        const guint site = arm == ARM_CHANGED ? i : i - world.changed;
        const double traffic = scatter(random, 1);
        const double after = sites[i].rate * world.trend * (arm == ARM_CHANGED ? effect : 1);
        const guint seen = samples[HARM_FAILURES][arm].events->len;
        draw_period(random, world, sites[i].rate, traffic, (ChangeEvent){.site = site}, samples,
                    arm);
        /* A true gain is hardest to show with no site list, and no older tickets. */
        const bool is_unseen = effect < 1 && samples[HARM_FAILURES][arm].events->len == seen;
        draw_period(random, world, after, traffic,
                    (ChangeEvent){.site = site, .is_after = true, .may_be_new = is_unseen}, samples,
                    arm);
    }
    for (Harm harm = 0; harm < HARM_COUNT; harm++) {
        changes[harm] = change_estimate(samples[harm], DAYS);
        g_array_unref(samples[harm][ARM_CHANGED].events);
        g_array_unref(samples[harm][ARM_OTHERS].events);
    }
}

typedef struct {
    double better[HARM_COUNT];
    double covered[HARM_COUNT];
} Rates;

static Rates simulate(World world, double effect) {
    g_autoptr(gsl_rng) random = seeded(14);
    Rates rates = {{0}, {0}};
    for (int round = 0; round < ROUNDS; round++) {
        Change changes[HARM_COUNT];
        run_round(random, world, effect, changes);
        for (Harm harm = 0; harm < HARM_COUNT; harm++) {
            const Interval interval = changes[harm].interval;
            rates.better[harm] += (changes[harm].effect == EFFECT_BETTER) / (double)ROUNDS;
            rates.covered[harm] +=
                !(effect < interval.low || effect > interval.high) / (double)ROUNDS;
        }
    }
    print_message("%s, x%g: better %.3f %.3f %.3f, covered %.3f %.3f %.3f\n", world.name, effect,
                  rates.better[0], rates.better[1], rates.better[2], rates.covered[0],
                  rates.covered[1], rates.covered[2]);
    for (Harm harm = 0; harm < HARM_COUNT; harm++) {
        assert_within(rates.covered[harm], 0.93, 1.001);
    }
    return rates;
}

TEST(luck_gets_no_credit) {
    const World worlds[] = {ALIKE,
                            UNEQUAL,
                            {"repeats and drift", 300, 25, 4, 0.7, 0.5, 2, 1.5, 1},
                            {"Pareto repairs", 300, 25, 4, 0.7, 0, 0, 0, 1},
                            {"all get better", 300, 25, 4, 0.7, 0, 0, 2, 0.5},
                            {"one site of ten", 10, 1, 20, 0.7, 0.3, 1, 2, 1}};
    for (size_t i = 0; i < G_N_ELEMENTS(worlds); i++) {
        const Rates rates = simulate(worlds[i], 1);
        for (Harm harm = 0; harm < HARM_COUNT; harm++) {
            assert_within(rates.better[harm], 0, 0.05);
        }
    }
}

TEST(a_halving_is_found) {
    assert_within(simulate(ALIKE, 0.5).better[HARM_FAILURES], 0.8, 1.001);
    assert_within(simulate(UNEQUAL, 0.5).better[HARM_FAILURES], 0.8, 1.001);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(luck_gets_no_credit),
        cmocka_unit_test(a_halving_is_found),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
