#include "simulate/exports.h"

#include "core/week.h"
#include "simulate/harm.h"

#include <gsl/gsl_randist.h>
#include <math.h>

#define SECOND_TICKET_SHARE 0.08
#define MISSING_SAMPLE_SHARE 0.002

typedef struct {
    const WorldEvent *event;
    Instant start;
    const char *severity;
} Ticket;

/* Local time, as a ticket system shows it, but with the offset where that alone would be unclear.
 */
static void put_local_time(CsvWriter *csv, const World *world, Instant time) {
    const Zone *zone = world->settings->zone;
    const Readings readings = zone_resolve(zone, zone_wall(zone, time));
    csv_put_time(csv, zone, time, readings.earlier == readings.later ? TIME_SECOND : TIME_ISO);
}

static const char *draw_severity(const World *world, const WorldEvent *event) {
    if (event->cause == CAUSE_UPGRADE || world_event_depth(event) < 1) {
        return world_event_depth(event) > 0 ? "minor" : "warning";
    }
    const double chance = span_length(event->span) > 4 * HOUR ? 0.5 : 0.1;
    return world_chance(world, chance) ? "critical" : "major";
}

static void add_tickets(const World *world, const WorldEvent *event, GArray *tickets) {
    Ticket ticket = {event, event->ticket_time, draw_severity(world, event)};
    g_array_append_val(tickets, ticket);
    /* A second alarm for the same failure. It lies within the first, so it changes no figure. */
    if (CAUSES[event->cause].share > 0 && world_chance(world, SECOND_TICKET_SHARE)) {
        ticket.start +=
            llround(gsl_ran_flat(world->random, 0, 0.3) * (double)span_length(event->span));
        if (ticket.start < world->settings->window.end) {
            g_array_append_val(tickets, ticket);
        }
    }
}

static int compare_starts(gconstpointer left, gconstpointer right) {
    const Ticket *a = left;
    const Ticket *b = right;
    return compare_instants(&a->start, &b->start);
}

/* A ticket on a sector names the cell where the traffic does, and elsewhere states its share. */
static void put_ticket(const World *world, const Ticket *ticket, guint number, CsvWriter *csv) {
    const WorldEvent *event = ticket->event;
    const bool is_open = event->span.end > world->settings->window.end;
    const bool states_depth = event->cause == CAUSE_ANTENNA && !event->site->vendor->is_by_cell;
    g_autofree char *id = g_strdup_printf("TT-%u", 10001 + number);
    csv_put_text(csv, id);
    csv_put_text(csv, event->site->name);
    put_local_time(csv, world, ticket->start);
    put_local_time(csv, world, is_open ? INSTANT_FOREVER : event->span.end);
    csv_put_text(csv, is_open ? "open" : "closed");
    csv_put_text(csv, CAUSES[event->cause].type);
    csv_put_text(csv, CAUSES[event->cause].name);
    csv_put_text(csv, ticket->severity);
    if (!world->settings->is_plain) {
        csv_put_text(csv, world_event_cell(event));
        csv_put_number(csv, states_depth ? world_event_depth(event) : NAN);
    }
    csv_end_row(csv);
}

void exports_write_tickets(const World *world, CsvWriter *csv) {
    g_autoptr(GArray) tickets = g_array_new(FALSE, FALSE, sizeof(Ticket));
    for (guint i = 0; i < world->settings->site_count; i++) {
        for (guint k = 0; k < world->sites[i].events->len; k++) {
            const WorldEvent *event = world_event_at(&world->sites[i], k);
            if (world_has_ticket(world, event)) {
                add_tickets(world, event, tickets);
            }
        }
    }
    g_array_sort(tickets, compare_starts);
    csv_put_headers(csv, "id,site,start,end,status,type,cause,severity");
    if (!world->settings->is_plain) {
        csv_put_headers(csv, "cell,depth");
    }
    csv_end_row(csv);
    for (guint i = 0; i < tickets->len; i++) {
        put_ticket(world, &g_array_index(tickets, Ticket, i), i, csv);
    }
}

/* `load` is a multiple of the site's mean. */
static void put_sample(const World *world, const WorldSite *site, const char *cell, Instant time,
                       double load, CsvWriter *csv) {
    csv_put_time(csv, world->settings->zone, time, TIME_MINUTE);
    csv_put_text(csv, site->name);
    csv_put_number(csv, round(site->mean_gb * load * world_scatter(world, 0.12) * 100) / 100);
    csv_put_count(csv, llround(site->mean_users * load));
    if (!world->settings->is_plain) {
        csv_put_text(csv, cell);
    }
    csv_end_row(csv);
}

static void put_hour(const World *world, const WorldSite *site, const Harm *harm, Span hour,
                     int hour_of_week, CsvWriter *csv) {
    if (!site->vendor->writes_zeros && harm_off_air(harm, hour) == HOUR) {
        return;
    }
    const double demand = world_demand(site, hour_of_week) * world_scatter(world, 0.1);
    double whole = 0;
    for (guint i = 0; i < WORLD_SECTORS; i++) {
        const double load = demand * site->sector_shares[i] * harm_carried(harm, i, hour);
        whole += load;
        if (site->vendor->is_by_cell) {
            put_sample(world, site, world_cell_name(site, i), hour.start, load, csv);
        }
    }
    if (!site->vendor->is_by_cell) {
        put_sample(world, site, "", hour.start, whole, csv);
    }
}

/* The collector misses a site now and then, but never twice in a row, which would be an outage
 * for all that anyone could tell. */
static bool is_missed(const World *world, Instant time) {
    return (time - world->settings->window.start) / HOUR % 2 == 1 &&
           world_chance(world, 2 * MISSING_SAMPLE_SHARE);
}

void exports_write_traffic(const World *world, CsvWriter *csv) {
    const SimulateSettings *settings = world->settings;
    WeekClock clock = {.zone = settings->zone};
    g_autofree Harm *harms = g_new(Harm, settings->site_count);
    for (guint i = 0; i < settings->site_count; i++) {
        harms[i] = harm_of(&world->sites[i], HARM_UNTICKETED, settings->window);
    }
    csv_put_headers(csv, settings->is_plain ? "time,site,traffic_gb,users"
                                            : "time,site,traffic_gb,users,cell");
    csv_end_row(csv);
    for (Instant time = settings->window.start;
         time < settings->window.end && !output_has_failed(csv->output); time += HOUR) {
        const int hour_of_week = week_hour_at(&clock, time).hour;
        for (guint i = 0; i < settings->site_count; i++) {
            if (span_holds(world->sites[i].service, time) && !is_missed(world, time)) {
                put_hour(world, &world->sites[i], &harms[i], (Span){time, time + HOUR},
                         hour_of_week, csv);
            }
        }
    }
    for (guint i = 0; i < settings->site_count; i++) {
        harm_clear(&harms[i]);
    }
}

void exports_write_sites(const World *world, CsvWriter *csv) {
    csv_put_headers(csv, "site,region,area,vendor,from,gateway,contract,target,service_hours");
    csv_end_row(csv);
    for (guint i = 0; i < world->settings->site_count; i++) {
        const WorldSite *site = &world->sites[i];
        csv_put_text(csv, site->name);
        csv_put_text(csv, site->region);
        csv_put_text(csv, site->area);
        csv_put_text(csv, site->vendor->name);
        csv_put_time(csv, world->settings->zone, site->service.start, TIME_BRIEF);
        csv_put_text(csv, site->is_gateway ? "yes" : "no");
        csv_put_text(csv, site->contract->name);
        csv_put_text(csv, site->contract->target);
        csv_put_text(csv, site->contract->service_hours);
        csv_end_row(csv);
    }
}

void exports_write_links(const World *world, CsvWriter *csv) {
    csv_put_headers(csv, "from,to,mtbf,mttr");
    csv_end_row(csv);
    for (guint i = 0; i < world->links->len; i++) {
        const WorldLink *link = world->links->pdata[i];
        csv_put_text(csv, link->from->name);
        csv_put_text(csv, link->to->name);
        csv_put_number(csv, link->mtbf_hours);
        csv_put_number(csv, link->mttr_hours);
        csv_end_row(csv);
    }
}

void exports_write_maintenance(const World *world, CsvWriter *csv) {
    csv_put_headers(csv, "site,start,end");
    csv_end_row(csv);
    for (guint i = 0; i < world->settings->site_count; i++) {
        for (guint k = 0; k < world->sites[i].events->len; k++) {
            const WorldEvent *event = world_event_at(&world->sites[i], k);
            if (event->cause == CAUSE_UPGRADE && !world_has_ticket(world, event)) {
                csv_put_text(csv, event->site->name);
                put_local_time(csv, world, event->span.start);
                put_local_time(csv, world, event->span.end);
                csv_end_row(csv);
            }
        }
    }
}
