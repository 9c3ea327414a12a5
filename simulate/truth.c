#include "simulate/truth.h"

#include "core/week.h"
#include "simulate/harm.h"

#include <math.h>

typedef struct {
    double hours;
    double demand_hours; /* weighted by the site's demand, as a multiple of its mean */
} Loss;

static void put_rounded(CsvWriter *csv, double value) {
    /* Adding 0 turns a negative zero, which rounding errors leave, into a plain one. */
    csv_put_number(csv, round(value * 1e4) / 1e4 + 0.0);
}

/* Of the time in which the site's own failures impair it. */
static double mean_depth(const WorldSite *site) {
    double impaired = 0;
    double down = 0;
    for (Cause cause = 0; cause < CAUSE_COUNT; cause++) {
        impaired += site->cause_shares[cause] * CAUSES[cause].length;
        down += site->cause_shares[cause] * CAUSES[cause].length * CAUSES[cause].depth;
    }
    return down / impaired;
}

void truth_write_sites(const World *world, CsvWriter *csv) {
    csv_put_headers(
        csv, "site,mtbf_hours,mttr_hours,traffic_gb_mean,users_mean,mean_depth,repeat_share");
    csv_end_row(csv);
    for (guint i = 0; i < world->settings->site_count; i++) {
        const WorldSite *site = &world->sites[i];
        csv_put_text(csv, site->name);
        put_rounded(csv, 1 / site->failure_rate);
        put_rounded(csv, site->mttr_hours);
        put_rounded(csv, site->mean_gb);
        put_rounded(csv, site->mean_users);
        put_rounded(csv, mean_depth(site));
        put_rounded(csv, site->repeat_share);
        csv_end_row(csv);
    }
}

void truth_write_causes(const World *world, CsvWriter *csv) {
    csv_put_headers(csv, "cause,depth");
    csv_end_row(csv);
    for (Cause cause = 0; cause < CAUSE_COUNT; cause++) {
        if (world_has_cause(world, cause)) {
            csv_put_text(csv, CAUSES[cause].name);
            put_rounded(csv, CAUSES[cause].depth);
            csv_end_row(csv);
        }
    }
}

static void put_event(const World *world, const WorldEvent *event, CsvWriter *csv) {
    csv_put_text(csv, event->site->name);
    csv_put_text(csv, world_event_cell(event));
    csv_put_time(csv, world->settings->zone, event->span.start, TIME_ISO);
    csv_put_time(csv, world->settings->zone, event->span.end, TIME_ISO);
    csv_put_text(csv, CAUSES[event->cause].name);
    put_rounded(csv, world_event_depth(event));
    csv_put_text(csv, event->root != NULL ? event->root : "");
    csv_put_text(csv, event->is_repeat ? "yes" : "no");
    csv_put_text(csv, world_has_ticket(world, event) ? "yes" : "no");
    csv_end_row(csv);
}

void truth_write_events(const World *world, CsvWriter *csv) {
    csv_put_headers(csv, "site,cell,start,end,cause,depth,root,repeat,ticketed");
    csv_end_row(csv);
    for (guint i = 0; i < world->settings->site_count; i++) {
        for (guint k = 0; k < world->sites[i].events->len; k++) {
            put_event(world, world_event_at(&world->sites[i], k), csv);
        }
    }
}

static void add_loss(const World *world, const WeekProfile *demand, const SpanSet *spans,
                     double depth, Loss *loss) {
    for (guint i = 0; i < spans->len; i++) {
        const Span span = span_set_at(spans, i);
        loss->hours += depth * to_hours(span_length(span));
        loss->demand_hours += depth * week_profile_integrate(demand, world->settings->zone, span);
    }
}

static Loss loss_of(const World *world, const WorldSite *site, const WeekProfile *demand,
                    HarmLevel level) {
    g_auto(Harm) harm = harm_of(site, level, world->settings->window);
    Loss loss = {0};
    add_loss(world, demand, harm.dead, 1, &loss);
    add_loss(world, demand, harm.interfered, CAUSES[CAUSE_INTERFERENCE].depth, &loss);
    for (guint i = 0; i < WORLD_SECTORS; i++) {
        add_loss(world, demand, harm.sector_down[i], site->sector_shares[i], &loss);
    }
    return loss;
}

/* Each part is what its level adds to the one before, so the parts sum to the whole. */
static void put_losses(const World *world, const WorldSite *site, CsvWriter *csv) {
    static const char *const PARTS[HARM_LEVELS] = {"ticketed", "cut_off", "unticketed"};
    WeekProfile demand;
    for (int hour = 0; hour < HOURS_PER_WEEK; hour++) {
        demand.hours[hour] = world_demand(site, hour);
    }
    Loss before = {0};
    for (HarmLevel level = 0; level < HARM_LEVELS; level++) {
        const Loss loss = loss_of(world, site, &demand, level);
        csv_put_text(csv, site->name);
        csv_put_text(csv, PARTS[level]);
        put_rounded(csv, loss.hours - before.hours);
        put_rounded(csv, (loss.demand_hours - before.demand_hours) * site->mean_gb);
        put_rounded(csv, (loss.demand_hours - before.demand_hours) * site->mean_users);
        csv_end_row(csv);
        before = loss;
    }
}

void truth_write_losses(const World *world, CsvWriter *csv) {
    csv_put_headers(csv, "site,part,downtime_hours,traffic_gb_lost,users_lost");
    csv_end_row(csv);
    for (guint i = 0; i < world->settings->site_count; i++) {
        put_losses(world, &world->sites[i], csv);
    }
}
