#include "fit/outlook/forecast.h"
#include "fit/outlook/repeats.h"
#include "tests/fit/trial.h"

enum { FITTED_HOURS = 2016, HORIZON = 720 };

/* Unlike sites, fitted on twelve weeks, with what the next thirty days then brought. */
typedef struct {
    Network network;
    Truth *truths;
    Totals *seen;
    Totals *next;
    SiteOutlook *outlooks;
    Pool pool;
    Past past;
} Study;

static void study_clear(Study *study) {
    network_clear(&study->network);
    past_clear(&study->past);
    g_free(study->truths);
    g_free(study->seen);
    g_free(study->next);
    g_free(study->outlooks);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Study, study_clear)

static Population population_of(const Network *network, const SiteSets *sets) {
    return (Population){(const SiteRecord *)network->records->data, network->records->len,
                        network_parts(network), sets};
}

/* Busy sites are repaired sooner, which no site's own thin record can show. */
static Study study_new(gsl_rng *random, guint sites, double mtbf, double unlikeness) {
    Study study = {network_new(FITTED_HOURS), g_new(Truth, sites),       g_new(Totals, sites),
                   g_new(Totals, sites),      g_new(SiteOutlook, sites), .pool = {0}};
    for (guint i = 0; i < sites; i++) {
        const double speed = scatter(random, 0.6 * unlikeness);
        study.truths[i] = (Truth){mtbf / scatter(random, unlikeness), 1, 2 * speed, 1.2, 1 / speed};
        g_autoptr(GArray) tickets = draw_tickets(random, study.truths[i], FITTED_HOURS + HORIZON);
        network_add(&study.network, tickets, study.truths[i].mean, NULL);
        study.seen[i] = g_array_index(study.network.records, SiteRecord, i).totals;
        g_array_index(study.network.records, SiteRecord, i).demands[0].lost =
            study.truths[i].mean * totals_downtime_hours(study.seen[i]);
        const Instant end = study.network.window.end;
        g_auto(History) next = history_of(tickets, (Span){end, end + HORIZON * HOUR});
        study.next[i] = history_totals(&next);
    }
    const Population population = population_of(&study.network, NULL);
    study.past = past_new(&population, study.network.window.end);
    study.pool = past_shrink(&study.past, study.outlooks);
    return study;
}

typedef enum { OF_RATE, OF_MTTR, OF_UNAVAILABILITY } Quantity;

/* The root mean square error of the outlook over that of the raw figures. */
static double error_ratio(double mtbf, double unlikeness, Quantity quantity) {
    g_autoptr(gsl_rng) random = seeded(6);
    double errors[2] = {0};
    for (int round = 0; round < 10; round++) {
        g_auto(Study) study = study_new(random, 600, mtbf, unlikeness);
        for (guint i = 0; i < 600; i++) {
            const Truth truth = study.truths[i];
            const Totals seen = study.seen[i];
            const double down = totals_downtime_hours(seen);
            const SiteOutlook *outlook = &study.outlooks[i];
            const double figures[][3] = {
                {1 / truth.mtbf, outlook->rate, (double)seen.failures / (FITTED_HOURS - down)},
                {truth.mttr, outlook->mttr_hours, down / (double)seen.repairs},
                {truth.mttr / (truth.mtbf + truth.mttr), 1 - outlook_share_up(outlook),
                 down / FITTED_HOURS}};
            for (int k = 0; k < 2 && isfinite(figures[quantity][2]); k++) {
                errors[k] += pow(figures[quantity][k + 1] - figures[quantity][0], 2);
            }
        }
    }
    return sqrt(errors[0] / errors[1]);
}

TEST(the_outlook_halves_the_error_of_the_raw_figures) {
    assert_measured("rate", error_ratio(1000, 0.35, OF_RATE), 0, 0.5);
    assert_measured("MTTR", error_ratio(1000, 0.35, OF_MTTR), 0, 0.5);
    assert_measured("unavailability", error_ratio(1000, 0.35, OF_UNAVAILABILITY), 0, 0.5);
}

/* No estimator can halve it where each site's own record already says much. */
TEST(and_still_beats_them_where_sites_differ_widely_and_fail_often) {
    assert_measured("rate", error_ratio(200, 0.7, OF_RATE), 0, 1);
    assert_measured("MTTR", error_ratio(200, 0.7, OF_MTTR), 0, 0.8);
    assert_measured("unavailability", error_ratio(200, 0.7, OF_UNAVAILABILITY), 0, 0.9);
}

TEST(like_sites_are_called_unlike_one_time_in_twenty) {
    g_autoptr(gsl_rng) random = seeded(7);
    double alarms = 0;
    for (int round = 0; round < 1500; round++) {
        g_auto(Study) study = study_new(random, 60, 4000, 0);
        alarms += study.pool.homogeneity.p < 0.05;
    }
    assert_measured("homogeneity, false alarms", alarms / 1500, 0.03, 0.07);
    g_auto(Study) unlike = study_new(random, 600, 100, 0.5);
    assert_close(unlike.pool.rate_cv, sqrt(exp(0.25) - 1), 0.15);
}

/* Of failures, downtime and loss, for the first `members` sites together. */
static Level try_forecast(const Study *study, guint members, const Level *network, double weight,
                          double coverage[3]) {
    const size_t count = study->past.site_count;
    g_autofree double *hours = g_new(double, count);
    Totals actual = {0};
    double lost = 0;
    for (guint i = 0; i < members; i++) {
        hours[i] = HORIZON;
        actual = totals_add(actual, study->next[i]);
        lost += study->truths[i].mean * totals_downtime_hours(study->next[i]);
    }
    const ForecastBasis basis = {&study->past,   study->outlooks, study->pool,
                                 HORIZON * HOUR, hours,           NULL};
    const ForecastScope scope = {&basis, (const guint *)study->network.members->data, members,
                                 members < count ? network : NULL};
    Level level;
    const Prediction failures = forecast_failures(scope, &level);
    coverage[0] += weight * covers(failures.interval, (double)actual.failures);
    coverage[1] += weight * covers(forecast_cost(scope, level, COST_IN_HOURS).interval,
                                   totals_downtime_hours(actual));
    coverage[2] += weight * covers(forecast_cost(scope, level, 0).interval, lost);
    return level;
}

/* These networks are steady, and the allowance for drift makes a large one's intervals cover all.
 * test_level.c holds their width down. */
TEST(forecasts_cover_what_comes) {
    static const struct {
        guint sites;
        double mtbf;
        int rounds;
    } CASES[] = {{1, 100, 1000}, {40, 200, 600}, {600, 1000, 200}};
    static const char *const NAMES[] = {"failures", "downtime", "loss"};
    g_autoptr(gsl_rng) random = seeded(8);
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        const guint sites = CASES[i].sites;
        const double weight = 1.0 / CASES[i].rounds;
        double coverage[3][3] = {{0}};
        for (int round = 0; round < CASES[i].rounds; round++) {
            g_auto(Study) study = study_new(random, sites, CASES[i].mtbf, 0.5);
            const Level level = try_forecast(&study, sites, NULL, weight, coverage[0]);
            try_forecast(&study, (sites + 9) / 10, &level, weight, coverage[1]);
            try_forecast(&study, 1, &level, weight, coverage[2]);
        }
        print_message("%u sites, a tenth of them, and one\n", sites);
        for (int k = 0; k < 3; k++) {
            assert_measured(NAMES[k], coverage[0][k], 0.93, 1.001);
            assert_measured(NAMES[k], coverage[1][k], 0.93, 1.001);
            assert_measured(NAMES[k], coverage[2][k], 0.93, 0.998);
        }
    }
}

/* Storms come in pairs, twelve hours apart, and each hits half of the sites. A repair fails again
 * within six hours by the chance `relapse`. */
static GArray *draw_troubles(gsl_rng *random, int storms, double relapse) {
    GArray *tickets = g_array_new(FALSE, FALSE, sizeof(Ticket));
    double due = gsl_ran_exponential(random, 200);
    for (int storm = 0; due < FITTED_HOURS || storm < storms;) {
        const int pair = storm / 2;
        const double blow = storm < storms ? 300.0 + 500 * pair + 12 * (storm % 2) : INFINITY;
        const bool is_storm = blow < due;
        storm += is_storm;
        if (!is_storm || gsl_rng_uniform(random) < 0.5) {
            const double start = is_storm ? blow + gsl_rng_uniform(random) : due;
            const Ticket ticket = ticket_at(start, start + 1);
            g_array_append_val(tickets, ticket);
            due = start + 1 +
                  (gsl_rng_uniform(random) < relapse ? gsl_ran_flat(random, 0.1, 6)
                                                     : gsl_ran_exponential(random, 200));
        }
    }
    return tickets;
}

typedef struct {
    double network; /* the share of rounds with an alarm */
    double first;   /* in which the first site was named */
    double others;  /* and any other was */
} Alarms;

static Alarms try_repeats(guint sites, int storms, double relapse_of_first) {
    enum { ROUNDS = 400 };
    g_autoptr(gsl_rng) random = seeded(9);
    Alarms alarms = {0};
    for (int round = 0; round < ROUNDS; round++) {
        g_auto(Network) network = network_new(FITTED_HOURS);
        for (guint i = 0; i < sites; i++) {
            g_autoptr(GArray) tickets =
                draw_troubles(random, storms, i == 0 ? relapse_of_first : 0);
            network_add(&network, tickets, 1, NULL);
        }
        SiteSet all = {.members = network.members};
        g_autoptr(GPtrArray) list = g_ptr_array_new();
        g_ptr_array_add(list, &all);
        const SiteSets sets = {list, NULL};
        const Population population = population_of(&network, &sets);
        g_autofree Figures *figures = g_new0(Figures, sites + 1);
        repeats_estimate(&population, 0, figures, &figures[sites]);
        bool has_other = false;
        for (guint i = 1; i < sites; i++) {
            has_other |= figures[i].repeats.test.verdict == VERDICT_REJECTED;
        }
        alarms.network += (figures[sites].repeats.test.verdict == VERDICT_REJECTED) * 1.0 / ROUNDS;
        alarms.first += (figures[0].repeats.test.verdict == VERDICT_REJECTED) * 1.0 / ROUNDS;
        alarms.others += has_other * 1.0 / ROUNDS;
    }
    return alarms;
}

TEST(repeats_are_told_from_chance_and_from_storms) {
    assert_measured("repeats, a lone site", try_repeats(1, 0, 0).network, 0, 0.07);
    const Alarms calm = try_repeats(40, 0, 0);
    assert_measured("repeats, calm", calm.network, 0, 0.06);
    assert_measured("a site named, calm", calm.others, 0, 0.06);
    const Alarms stormy = try_repeats(40, 6, 0);
    assert_measured("repeats, storms", stormy.network, 0, 0.06);
    assert_measured("a site named, storms", stormy.others, 0, 0.06);
    assert_measured("half of its repairs fail", try_repeats(40, 6, 0.5).first, 0.5, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_outlook_halves_the_error_of_the_raw_figures),
        cmocka_unit_test(and_still_beats_them_where_sites_differ_widely_and_fail_often),
        cmocka_unit_test(like_sites_are_called_unlike_one_time_in_twenty),
        cmocka_unit_test(forecasts_cover_what_comes),
        cmocka_unit_test(repeats_are_told_from_chance_and_from_storms),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
