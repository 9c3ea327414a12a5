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
} Study;

static void study_clear(Study *study) {
    network_clear(&study->network);
    g_free(study->truths);
    g_free(study->seen);
    g_free(study->next);
    g_free(study->outlooks);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Study, study_clear)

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
        const Instant end = study.network.window.end;
        g_auto(History) next = history_of(tickets, (Span){end, end + HORIZON * HOUR});
        study.next[i] = history_totals(&next);
    }
    study.pool = outlook_fit(study.seen, sites, network_parts(&study.network), study.outlooks);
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
static void try_forecast(const Study *study, guint members, double weight, double coverage[3]) {
    g_autofree ForecastSite *sites = g_new(ForecastSite, members);
    Totals actual = {0};
    double lost = 0;
    for (guint i = 0; i < members; i++) {
        sites[i] = (ForecastSite){&study->outlooks[i],
                                  &study->seen[i],
                                  HORIZON,
                                  1,
                                  0,
                                  totals_downtime_hours(study->seen[i])};
        actual = totals_add(actual, study->next[i]);
        lost += study->truths[i].mean * totals_downtime_hours(study->next[i]);
    }
    const Dispersion dispersion =
        members > 1 ? dispersion_of(network_parts(&study->network)) : (Dispersion){1, 1, 1};
    const ForecastBasis basis = {sites, members, &study->pool, dispersion};
    coverage[0] += weight * covers(forecast_failures(basis).interval, (double)actual.failures);
    coverage[1] += weight * covers(forecast_cost(basis).interval, totals_downtime_hours(actual));
    for (guint i = 0; i < members; i++) {
        sites[i].cost = study->truths[i].mean;
        sites[i].seen_cost *= study->truths[i].mean;
    }
    coverage[2] += weight * covers(forecast_cost(basis).interval, lost);
}

TEST(forecasts_cover_what_comes) {
    static const struct {
        guint sites;
        double mtbf;
        int rounds;
    } CASES[] = {{1, 100, 1000}, {40, 200, 600}, {600, 1000, 200}};
    static const char *const NAMES[] = {"failures", "downtime", "loss"};
    g_autoptr(gsl_rng) random = seeded(8);
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        double network[3] = {0};
        double site[3] = {0};
        for (int round = 0; round < CASES[i].rounds; round++) {
            g_auto(Study) study = study_new(random, CASES[i].sites, CASES[i].mtbf, 0.5);
            try_forecast(&study, CASES[i].sites, 1.0 / CASES[i].rounds, network);
            try_forecast(&study, 1, 1.0 / CASES[i].rounds, site);
        }
        print_message("%u sites, and one of them\n", CASES[i].sites);
        for (int k = 0; k < 3; k++) {
            assert_measured(NAMES[k], network[k], 0.9, 0.995);
            assert_measured(NAMES[k], site[k], 0.9, 0.998);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_outlook_halves_the_error_of_the_raw_figures),
        cmocka_unit_test(and_still_beats_them_where_sites_differ_widely_and_fail_often),
        cmocka_unit_test(like_sites_are_called_unlike_one_time_in_twenty),
        cmocka_unit_test(forecasts_cover_what_comes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
