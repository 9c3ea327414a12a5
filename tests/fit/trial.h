/* Simulated sites, with times rounded to the minute, taken through the product's estimators. */
#pragma once

#include "fit/scopes/scope.h"
#include "tests/check.h"

#include <gsl/gsl_randist.h>

#define ORIGIN (2870 * WEEK + FIRST_MONDAY)

G_DEFINE_AUTOPTR_CLEANUP_FUNC(gsl_rng, gsl_rng_free)

static inline gsl_rng *seeded(unsigned long seed) {
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(random, seed);
    return random;
}

/* Prints the figure, which docs/assumptions.md quotes, and checks it. */
#define assert_measured(name, value, low, high)                                                    \
    do {                                                                                           \
        print_message("%s: %.3f\n", name, (double)(value));                                        \
        assert_within(value, low, high);                                                           \
    } while (0)

typedef struct {
    double mtbf;
    double shape; /* of Weibull gaps; 1 is exponential */
    double mttr;
    double sigma; /* of lognormal repairs */
    double mean;  /* of its traffic */
} Truth;

static inline double scatter(gsl_rng *random, double sigma) {
    return gsl_ran_lognormal(random, -sigma * sigma / 2, sigma);
}

static inline Ticket ticket_at(double start, double end) {
    const Span span = {ORIGIN + llround(start * 60) * MINUTE, ORIGIN + llround(end * 60) * MINUTE};
    return (Ticket){.span = span, .id = "", .cause = "", .severity = "", .cell = "", .depth = NAN};
}

static inline GArray *draw_tickets(gsl_rng *random, Truth truth, double hours) {
    GArray *tickets = g_array_new(FALSE, FALSE, sizeof(Ticket));
    const double scale = truth.mtbf / tgamma(1 + 1 / truth.shape);
    for (double time = 0; (time += gsl_ran_weibull(random, scale, truth.shape)) < hours;) {
        const double end = time + truth.mttr * scatter(random, truth.sigma);
        const Ticket ticket = ticket_at(time, end);
        g_array_append_val(tickets, ticket);
        time = end;
    }
    return tickets;
}

static inline const SpanIndex *no_maintenance(void) {
    static SpanIndex none;
    none = none.set != NULL ? none : span_index_new(span_set_new());
    return &none;
}

static inline HistoryRules rules_for(Span window) {
    return (HistoryRules){window, SPAN_ALL, MINUTE, no_maintenance()};
}

static inline History history_of(const GArray *tickets, Span window) {
    g_autoptr(GArray) settled = settled_tickets_new(tickets, (DepthRules){NULL}, MINUTE);
    return history_build(settled, no_maintenance()->set, rules_for(window));
}

typedef struct {
    Zone *zone;
    Span window;
    GArray *records;
    GArray *members;
    GArray *parts;
    Figures figures;
    Dispersion dispersion;
} Network;

static inline Network network_new(double hours) {
    return (Network){.zone = zone_new("UTC", NULL),
                     .window = {ORIGIN, ORIGIN + llround(hours * HOUR)},
                     .records = g_array_new(FALSE, FALSE, sizeof(SiteRecord)),
                     .members = g_array_new(FALSE, FALSE, sizeof(guint)),
                     .parts = g_array_new(FALSE, FALSE, sizeof(OutagePart))};
}

static inline void network_clear(Network *network) {
    for (guint i = 0; i < network->records->len; i++) {
        site_record_clear(&g_array_index(network->records, SiteRecord, i));
    }
    zone_free(network->zone);
    g_array_unref(network->records);
    g_array_unref(network->members);
    g_array_unref(network->parts);
    figures_clear(&network->figures);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Network, network_clear)

static inline void network_add(Network *network, const GArray *tickets, double mean,
                               const WeekProfile *load) {
    const guint site = network->records->len;
    g_auto(History) history = history_of(tickets, network->window);
    SiteRecord record = {.demands = g_memdup2(&(SiteDemand){mean, 0, 0}, sizeof(SiteDemand))};
    site_record_build(&record, &history,
                      (RecordRules){site, network->zone, MINUTE, rules_for(network->window),
                                    network->window.end, 0},
                      load);
    site_record_set_place(&record, site);
    g_array_append_vals(network->parts, record.outages->data, record.outages->len);
    g_array_append_val(network->records, record);
    g_array_append_val(network->members, site);
}

static inline void network_draw(Network *network, gsl_rng *random, Truth truth, int sites) {
    for (int i = 0; i < sites; i++) {
        g_autoptr(GArray) tickets =
            draw_tickets(random, truth, to_hours(span_length(network->window)));
        network_add(network, tickets, truth.mean, NULL);
    }
}

static inline OutageParts network_parts(const Network *network) {
    return parts_from_array(network->parts, network->window, network->records->len);
}

static inline const Figures *network_estimate(Network *network) {
    const SiteRecord *records = (const SiteRecord *)network->records->data;
    const guint *members = (const guint *)network->members->data;
    g_auto(Clocks) clocks = clocks_build(records, members, network->members->len);
    const ScopeRules rules = {1, MINUTE, true, network->window.end, no_maintenance(), NULL};
    const Scope scope = {records, members, network->members->len, network_parts(network), &clocks,
                         0,       rules};
    figures_init(&network->figures, 1);
    assert_true(scope_estimate(&scope, &network->figures, &network->dispersion, NULL));
    return &network->figures;
}

static inline bool covers(Interval interval, double value) {
    return interval.low <= value && value <= interval.high;
}
