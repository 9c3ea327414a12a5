#include "simulate/world.h"

#include <gsl/gsl_randist.h>
#include <math.h>

static const struct {
    const char *name;
    double share;
    double length; /* of its repairs, relative to the others' */
    double sigma;
} CAUSES[] = {
    {"power", 0.30, 2.5, 0.9},    {"transmission", 0.22, 3.5, 1.0}, {"software", 0.24, 0.1, 1.0},
    {"hardware", 0.16, 7.0, 1.0}, {"weather", 0.08, 6.0, 1.1},
};

#define SECOND_TICKET_SHARE 0.08
#define HOURS_BETWEEN_PLANNED_WORK 2000.0

static size_t draw_cause(const World *world) {
    size_t cause = 0;
    for (double draw = gsl_rng_uniform(world->random);
         cause + 1 < G_N_ELEMENTS(CAUSES) && (draw -= CAUSES[cause].share) >= 0;) {
        cause++;
    }
    return cause;
}

static Seconds draw_repair(const World *world, const WorldSite *site, size_t cause) {
    double mean_length = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(CAUSES); i++) {
        mean_length += CAUSES[i].share * CAUSES[i].length;
    }
    const double hours = site->mttr_hours * CAUSES[cause].length / mean_length *
                         world_scatter(world, CAUSES[cause].sigma);
    return llround(hours * HOUR);
}

static Seconds draw_wait(const World *world, double mean_hours) {
    return llround(gsl_ran_exponential(world->random, mean_hours) * HOUR);
}

static void add_failure(World *world, WorldSite *site, Span span, size_t cause) {
    const double gravity =
        gsl_rng_uniform(world->random) + (span_length(span) > 4 * HOUR ? 0.4 : 0);
    const char *lesser = gravity > 0.45 ? "major" : "minor";
    WorldTicket ticket = {site, span, false, CAUSES[cause].name,
                          gravity > 0.9 ? "critical" : lesser};
    g_array_append_val(world->tickets, ticket);
    span_set_add(site->off_air, span);
    /* A second alarm for the same outage. It lies within the first, so it changes no figure. */
    if (gsl_rng_uniform(world->random) < SECOND_TICKET_SHARE) {
        ticket.span.start +=
            llround(gsl_ran_flat(world->random, 0, 0.3) * (double)span_length(span));
        ticket.severity = "minor";
        if (ticket.span.start < world->settings->window.end) {
            g_array_append_val(world->tickets, ticket);
        }
    }
}

static void run_failures(World *world, WorldSite *site, Span period) {
    for (Instant time = period.start;
         (time += draw_wait(world, 1 / site->failure_rate)) < period.end;) {
        const size_t cause = draw_cause(world);
        const Span span = {time, time + draw_repair(world, site, cause)};
        add_failure(world, site, span, cause);
        time = span.end;
    }
}

/* Night work: half of it is in the maintenance calendar, and half has a ticket. */
static void run_planned_work(World *world, WorldSite *site, Span period) {
    for (Instant time = period.start;
         (time += DAY + draw_wait(world, HOURS_BETWEEN_PLANNED_WORK)) < period.end - DAY;) {
        const Instant start = zone_day_start(world->settings->zone, time) + HOUR;
        const Seconds length = (Seconds)(gsl_rng_uniform_int(world->random, 6) + 1) * 30 * MINUTE;
        const Span span = {start, start + length};
        span_set_add(site->off_air, span);
        if (gsl_rng_uniform(world->random) < 0.5) {
            const WorldWindow window = {site, span};
            g_array_append_val(world->maintenance, window);
        } else {
            const WorldTicket ticket = {site, span, true, "upgrade", "minor"};
            g_array_append_val(world->tickets, ticket);
        }
    }
}

static int compare_starts(gconstpointer left, gconstpointer right) {
    const WorldTicket *a = left;
    const WorldTicket *b = right;
    return (a->span.start > b->span.start) - (a->span.start < b->span.start);
}

void world_run(World *world) {
    for (guint i = 0; i < world->settings->site_count; i++) {
        WorldSite *site = &world->sites[i];
        const Span period = span_clip(site->service, world->settings->window);
        run_failures(world, site, period);
        run_planned_work(world, site, period);
        span_set_normalise(site->off_air);
    }
    g_array_sort(world->tickets, compare_starts);
}
