#include "simulate/events.h"

#include <math.h>

#define HOURS_BETWEEN_PLANNED_WORK 2000.0
#define HOURS_BETWEEN_SILENT_OUTAGES 10000.0
#define HOURS_TO_A_REPEAT 6.0

Seconds events_draw_length(const World *world, Cause cause, double mean_hours) {
    return llround(mean_hours * world_scatter(world, CAUSES[cause].sigma) * HOUR);
}

static void draw_cause(const World *world, WorldEvent *event) {
    const double *shares = event->site->cause_shares;
    double draw = gsl_rng_uniform(world->random);
    for (Cause cause = 0; cause < CAUSE_COUNT && draw >= 0; cause++) {
        event->cause = shares[cause] > 0 ? cause : event->cause;
        draw -= shares[cause];
    }
    event->sector = (guint)gsl_rng_uniform_int(world->random, WORLD_SECTORS);
}

static Seconds draw_repair(const World *world, const WorldSite *site, Cause cause) {
    double mean_length = 0;
    for (Cause other = 0; other < CAUSE_COUNT; other++) {
        mean_length += site->cause_shares[other] * CAUSES[other].length;
    }
    return events_draw_length(world, cause, site->mttr_hours * CAUSES[cause].length / mean_length);
}

/* A site's own failures never overlap. A repeat comes soon, with the same cause, and the other
 * waits are longer to make up for it, so the site keeps its MTBF. */
static void run_failures(const World *world, WorldSite *site, Span period) {
    const double mtbf = 1 / site->failure_rate;
    const double soon = MIN(HOURS_TO_A_REPEAT, mtbf / 4);
    const double later = (mtbf - site->repeat_share * soon) / (1 - site->repeat_share);
    WorldEvent event = {.site = site};
    for (Instant time = period.start + world_wait(world, mtbf); time < period.end;) {
        if (!event.is_repeat) {
            draw_cause(world, &event);
        }
        event.span = (Span){time, time + draw_repair(world, site, event.cause)};
        event.ticket_time = time;
        g_array_append_val(site->events, event);
        event.is_repeat = world_chance(world, site->repeat_share);
        time = event.span.end + world_wait(world, event.is_repeat ? soon : later);
    }
}

/* Night work: half of it has a ticket, and the rest is in the maintenance calendar. */
static void run_planned_work(const World *world, WorldSite *site, Span period) {
    for (Instant time = period.start;
         (time += DAY + world_wait(world, HOURS_BETWEEN_PLANNED_WORK)) < period.end - DAY;) {
        const Instant start = zone_day_start(world->settings->zone, time) + HOUR;
        const Seconds length = (Seconds)(gsl_rng_uniform_int(world->random, 6) + 1) * 30 * MINUTE;
        const WorldEvent event = {site,
                                  {start, start + length},
                                  CAUSE_UPGRADE,
                                  .ticket_time =
                                      world_chance(world, 0.5) ? start : INSTANT_FOREVER};
        g_array_append_val(site->events, event);
    }
}

/* Events that come and go whatever else happens at the site. */
static void run_apart(const World *world, WorldSite *site, Cause cause, double hours_between,
                      double mean_hours) {
    const Span period = world_period(world, site);
    for (Instant time = period.start; (time += world_wait(world, hours_between)) < period.end;) {
        const WorldEvent event = {site,
                                  {time, time + events_draw_length(world, cause, mean_hours)},
                                  cause,
                                  .ticket_time = cause == CAUSE_SILENT ? INSTANT_FOREVER : time};
        g_array_append_val(site->events, event);
        time = event.span.end;
    }
}

void events_run(const World *world) {
    const SimulateSettings *settings = world->settings;
    for (guint i = 0; i < settings->site_count; i++) {
        WorldSite *site = &world->sites[i];
        run_failures(world, site, world_period(world, site));
        run_planned_work(world, site, world_period(world, site));
        if (!settings->is_plain) {
            run_apart(world, site, CAUSE_DOOR, 4 * settings->mtbf_hours, 1);
            run_apart(world, site, CAUSE_TEMPERATURE, 7 * settings->mtbf_hours, 5);
        }
        /* At a hub it would be noticed. */
        if (!settings->is_plain && !site->is_hub) {
            run_apart(world, site, CAUSE_SILENT, HOURS_BETWEEN_SILENT_OUTAGES, 9);
        }
    }
}
