#include "model/stress/job_harm.h"
#include "model/stress/lifetime.h"
#include "tests/model/sampling.h"

#include <gsl/gsl_randist.h>

enum { DEVICES = 3, RUNS = 60000, CYCLE = 6 };

G_DEFINE_AUTOPTR_CLEANUP_FUNC(gsl_rng, gsl_rng_free)

static const Stress STRESSES[DEVICES][2] = {
    {{0.02, 0.7}, {0.6, 0.3}}, {{0, 0.5}, {0.4, 0.5}}, {{0.01, 0.9}, {3, 0.1}}};
static const double SAMPLES[] = {0, 0.2, 0.2, 1, 7};
/* All are at most 1, so that thinning a stream of rate 1 draws them. */
static const RateStep BASE[] = {{0, 0.002}, {4, 0.03}};
static const RateStep OWN[] = {{0, 0.1}, {2, 0.5}, {3, 0}};
static const RateStep SHARED[] = {{0, 1}, {1.5, 0.25}};

static double base_at(double hours) {
    return hours < 4 ? 0.002 : 0.03;
}

static double own_at(double hours) {
    return fmod(hours, CYCLE) < 2 ? 0.1 : fmod(hours, CYCLE) < 3 ? 0.5 : 0;
}

static double shared_at(double hours) {
    return fmod(hours, CYCLE) < 1.5 ? 1 : 0.25;
}

/* When a job that arrives now fells a device of this kind; infinity if it does not. */
static double simulate_job(guint kind, double now, gsl_rng *random) {
    /* A lognormal with mean 2 and deviation 2 has the log-variance ln 2. */
    const double service = kind == 0 ? gsl_ran_exponential(random, 1.5)
                           : kind == 1
                               ? gsl_ran_lognormal(random, log(2) / 2, sqrt(log(2)))
                               : SAMPLES[gsl_rng_uniform_int(random, G_N_ELEMENTS(SAMPLES))];
    const Stress *stresses = STRESSES[kind];
    const double hazard = stresses[gsl_rng_uniform(random) >= stresses[0].probability].hazard;
    const double wait = hazard > 0 ? gsl_ran_exponential(random, 1 / hazard) : INFINITY;
    return wait < service ? now + wait : INFINITY;
}

/* Of series(parallel(a, b), c), or of kofn(2, a, b, c). */
static double simulate_life(const guint *kinds, bool is_shared, bool is_vote, gsl_rng *random) {
    double ends[DEVICES] = {INFINITY, INFINITY, INFINITY};
    double life = INFINITY;
    for (double now = 0; now < life;) {
        now += gsl_ran_exponential(random, 1.0 / (2 * DEVICES + 1));
        const gulong source = gsl_rng_uniform_int(random, 2 * DEVICES + 1);
        const double thinning = gsl_rng_uniform(random);
        for (guint i = 0; i < DEVICES; i++) {
            if (source == i && thinning < base_at(now)) {
                ends[i] = fmin(ends[i], now);
            } else if ((source == DEVICES + i && thinning < own_at(now)) ||
                       (source == 2UL * DEVICES && is_shared && thinning < shared_at(now))) {
                ends[i] = fmin(ends[i], simulate_job(kinds[i], now, random));
            }
        }
        life = fmin(fmax(ends[0], ends[1]), ends[2]);
        life = is_vote ? fmax(life, fmin(ends[0], ends[1])) : life;
    }
    return life;
}

static void check_workload(const Workload *workload, bool is_vote) {
    static const double HOURS[] = {5, 14};
    g_autoptr(gsl_rng) random = gsl_rng_alloc(gsl_rng_mt19937);
    Average life = {0};
    Average lasted[G_N_ELEMENTS(HOURS)] = {0};
    for (int run = 0; run < RUNS; run++) {
        const double drawn = simulate_life(workload->kind_of_part,
                                           workload->shared_arrivals != NULL, is_vote, random);
        average_add(&life, drawn);
        for (size_t i = 0; i < G_N_ELEMENTS(HOURS); i++) {
            average_add(&lasted[i], drawn > HOURS[i]);
        }
    }
    g_autoptr(StressModel) model = stress_new(workload, NULL);
    assert_agrees(lifetime_mean(model), life);
    for (size_t i = 0; i < G_N_ELEMENTS(HOURS); i++) {
        Chance survival;
        assert_true(stress_survival(model, HOURS[i], &survival, NULL));
        assert_agrees(survival.up, lasted[i]);
        assert_close(survival.up + survival.down, 1, 1e-12);
    }
}

static Diagram *diagram_of(const char *expression) {
    g_autoptr(Structure) structure = structure_parse(expression, NULL);
    return diagram_new(structure, NULL);
}

static RunningIntegral *harm_of_samples(const double *hours, guint count, const Stress *stresses,
                                        guint stress_count) {
    g_autoptr(GArray) samples = g_array_new(FALSE, FALSE, sizeof(double));
    g_array_append_vals(samples, hours, count);
    return job_harm(&(ServiceTime){SERVICE_SAMPLED, 0, 0, samples}, stresses, stress_count, NULL);
}

TEST(systems_agree_with_simulation) {
    static const guint KINDS[][DEVICES] = {{0, 1, 2}, {1, 1, 1}, {2, 0, 2}};
    g_autoptr(Rate) base = rate_new(BASE, G_N_ELEMENTS(BASE), 0);
    g_autoptr(Rate) own = rate_new(OWN, G_N_ELEMENTS(OWN), CYCLE);
    g_autoptr(Rate) shared = rate_new(SHARED, G_N_ELEMENTS(SHARED), CYCLE);
    g_autoptr(RunningIntegral) exponential =
        job_harm(&(ServiceTime){SERVICE_EXPONENTIAL, 1.5, 0, NULL}, STRESSES[0], 2, NULL);
    g_autoptr(RunningIntegral) lognormal =
        job_harm(&(ServiceTime){SERVICE_LOGNORMAL, 2, 2, NULL}, STRESSES[1], 2, NULL);
    g_autoptr(RunningIntegral) sampled =
        harm_of_samples(SAMPLES, G_N_ELEMENTS(SAMPLES), STRESSES[2], 2);
    const Device devices[] = {
        {base, own, exponential}, {base, own, lognormal}, {base, own, sampled}};
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(KINDS); i++) {
        const bool is_vote = i >= 2;
        g_autoptr(Diagram) diagram =
            diagram_of(is_vote ? "kofn(2,a,b,c)" : "series(parallel(a,b),c)");
        check_workload(
            &(Workload){diagram, devices, DEVICES, KINDS[i / 2], i % 2 == 0 ? shared : NULL},
            is_vote);
    }
}

static StressModel *lone_device(const Diagram *diagram, const Device *device) {
    static const guint KIND = 0;
    return stress_new(&(Workload){diagram, device, 1, &KIND, NULL}, NULL);
}

TEST(a_fixed_service_time_has_its_closed_form) {
    const double length = 3;
    const double hazard = 0.5;
    g_autoptr(Diagram) diagram = diagram_of("a");
    g_autoptr(Rate) none = rate_constant(0);
    g_autoptr(Rate) arrivals = rate_constant(2);
    g_autoptr(RunningIntegral) harm = harm_of_samples(&length, 1, &(Stress){hazard, 1}, 1);
    const Device device = {none, arrivals, harm};
    g_autoptr(StressModel) model = lone_device(diagram, &device);
    for (int i = -8; i < 8; i++) {
        const double hours = ldexp(1, i);
        const double young = fmin(hours, length);
        const double total = 2 * (young + expm1(-hazard * young) / hazard -
                                  (hours - young) * expm1(-hazard * length));
        Chance survival;
        assert_true(stress_survival(model, hours, &survival, NULL));
        assert_close(survival.up, exp(-total), 1e-11);
        assert_close(survival.down, -expm1(-total), 1e-11);
    }
}

/* Each week repeats the first, scaled by the chance of getting through one. */
TEST(the_mean_life_under_a_weekly_rate_is_a_geometric_series) {
    g_autoptr(Diagram) diagram = diagram_of("a");
    WeekProfile profile;
    for (int hour = 0; hour < HOURS_PER_WEEK; hour++) {
        profile.hours[hour] = hour % HOURS_PER_DAY + (hour >= 120 ? 40 : 0);
    }
    for (int digits = -1; digits < 10; digits += 2) {
        const double slope = pow(10, -digits);
        double total = 0;
        double first_week = 0;
        for (int hour = 0; hour < HOURS_PER_WEEK; hour++) {
            const double rate = slope * (0.5 + profile.hours[hour]);
            first_week += exp(-total) * -expm1(-rate) / rate;
            total += rate;
        }
        g_autoptr(Rate) base = rate_weekly(&profile, slope / 2, slope);
        const Device device = {base, NULL, NULL};
        g_autoptr(StressModel) model = lone_device(diagram, &device);
        assert_close(lifetime_mean(model), first_week / -expm1(-total), 1e-7);
    }
}

/* Simpson's rule over the survival itself knows nothing of periods or of forgetting. */
TEST(the_mean_life_is_the_area_under_the_survival) {
    enum { STEPS = 4000 };
    const double step = 0.25;
    g_autoptr(Diagram) diagram = diagram_of("a");
    g_autoptr(Rate) base = rate_constant(0.02);
    g_autoptr(Rate) arrivals = rate_new(OWN, G_N_ELEMENTS(OWN), CYCLE);
    g_autoptr(RunningIntegral) harm =
        job_harm(&(ServiceTime){SERVICE_LOGNORMAL, 2, 3, NULL}, &(Stress){0.01, 1}, 1, NULL);
    const Device device = {base, arrivals, harm};
    g_autoptr(StressModel) model = lone_device(diagram, &device);
    double area = 0;
    for (int i = 0; i < STEPS; i++) {
        Chance survival;
        assert_true(stress_survival(model, i * step, &survival, NULL));
        area += (i == 0 ? 1 : i % 2 == 1 ? 4 : 2) * survival.up * step / 3;
    }
    assert_close(lifetime_mean(model), area, 2e-7);
}

TEST(a_sudden_steep_rate_is_not_missed) {
    g_autoptr(Diagram) diagram = diagram_of("a");
    g_autoptr(Rate) base = rate_new((RateStep[]){{0, 0}, {100, 200}, {900, 1e-3}}, 3, 0);
    const Device device = {base, NULL, NULL};
    g_autoptr(StressModel) model = lone_device(diagram, &device);
    assert_close(lifetime_mean(model), 100.005, 1e-9);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(systems_agree_with_simulation),
        cmocka_unit_test(a_fixed_service_time_has_its_closed_form),
        cmocka_unit_test(the_mean_life_under_a_weekly_rate_is_a_geometric_series),
        cmocka_unit_test(the_mean_life_is_the_area_under_the_survival),
        cmocka_unit_test(a_sudden_steep_rate_is_not_missed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
