#include "simulate/world.h"

#include "core/numerics.h"
#include "core/week.h"

#include <gsl/gsl_randist.h>
#include <math.h>

static const char *const REGIONS[WORLD_REGIONS] = {"North", "East", "South", "West"};

static const struct {
    const char *name;
    double share;
    double mean_gb;
    double business_share;
    double repair_factor; /* crews take longer to reach the countryside */
} AREAS[] = {
    {"urban", 0.3, 14, 0.6, 0.7}, {"suburban", 0.4, 7, 0.2, 1.0}, {"rural", 0.3, 2.5, 0.05, 1.6}};

static const WorldVendor VENDORS[] = {
    {"Vendor A", false, false}, {"Vendor B", true, false}, {"Vendor C", false, true}};

static const WorldContract CONTRACTS[] = {
    {"premium", "99.5%", ""}, {"business", "99%", "Mon-Fri 08:00-18:00"}, {"standard", "", ""}};

enum { WEAK_SITE_EVERY = 11, BY_CELL_EVERY = 9, NEW_SITE_EVERY = 20 };

bool world_chance(const World *world, double chance) {
    return gsl_rng_uniform(world->random) < chance;
}

double world_scatter(const World *world, double sigma) {
    return gsl_ran_lognormal(world->random, -sigma * sigma / 2, sigma);
}

Seconds world_wait(const World *world, double mean_hours) {
    return llround(gsl_ran_exponential(world->random, mean_hours) * HOUR);
}

Span world_period(const World *world, const WorldSite *site) {
    return span_clip(site->service, world->settings->window);
}

/* A weak site fails four times as often, mostly for one cause, and its repairs often don't last. */
static void choose_failures(const World *world, guint index, WorldSite *site) {
    static const Cause WEAKNESSES[] = {CAUSE_POWER, CAUSE_ANTENNA, CAUSE_HARDWARE};
    const bool is_plain = world->settings->is_plain;
    const bool is_weak = index % WEAK_SITE_EVERY == 6;
    site->failure_rate = world_scatter(world, 0.4) * (is_weak ? 4 : 1);
    if (is_weak && !is_plain) {
        site->cause_shares[WEAKNESSES[index / WEAK_SITE_EVERY % G_N_ELEMENTS(WEAKNESSES)]] = 1;
        site->repeat_share = 0.45;
    }
    double sum = 0;
    for (Cause cause = 0; cause < CAUSE_COUNT; cause++) {
        site->cause_shares[cause] += is_plain && CAUSES[cause].depth < 1 ? 0 : CAUSES[cause].share;
        sum += site->cause_shares[cause];
    }
    for (Cause cause = 0; cause < CAUSE_COUNT; cause++) {
        site->cause_shares[cause] /= sum;
    }
}

/* The shares are whole percentages, so that a ticket can state them exactly. */
static void choose_equipment(const World *world, guint index, WorldSite *site) {
    const bool is_by_cell = !world->settings->is_plain && index % BY_CELL_EVERY == 8;
    site->vendor = &VENDORS[is_by_cell ? 2 : !world_chance(world, 0.6)];
    const double first = 22 + (double)gsl_rng_uniform_int(world->random, 23);
    const double second = 22 + (double)gsl_rng_uniform_int(world->random, 23);
    site->sector_shares[0] = first / 100;
    site->sector_shares[1] = second / 100;
    site->sector_shares[2] = (100 - first - second) / 100;
}

static void create_site(const World *world, guint index, WorldSite *site) {
    const Span window = world->settings->window;
    size_t area = 0;
    for (double draw = gsl_rng_uniform(world->random);
         area + 1 < G_N_ELEMENTS(AREAS) && (draw -= AREAS[area].share) >= 0;) {
        area++;
    }
    *site = (WorldSite){.region = REGIONS[index % WORLD_REGIONS],
                        .area = AREAS[area].name,
                        .contract = &CONTRACTS[MIN(index % 5, G_N_ELEMENTS(CONTRACTS) - 1)],
                        .business_share = AREAS[area].business_share,
                        .service = SPAN_ALL,
                        .events = g_array_new(FALSE, FALSE, sizeof(WorldEvent))};
    g_snprintf(site->name, sizeof site->name, "%c-%02u", site->region[0],
               index / WORLD_REGIONS + 1);
    choose_equipment(world, index, site);
    choose_failures(world, index, site);
    site->mttr_hours = world_scatter(world, 0.25) * AREAS[area].repair_factor;
    site->mean_gb = world_scatter(world, 0.4) * AREAS[area].mean_gb;
    site->mean_users = world_scatter(world, 0.15) * site->mean_gb * 11;
    if (index % NEW_SITE_EVERY == NEW_SITE_EVERY - 1) {
        const double late = gsl_ran_flat(world->random, 0.1, 0.5) * (double)span_length(window);
        site->service.start = zone_day_start(world->settings->zone, window.start + llround(late));
    }
}

void world_calibrate(const World *world) {
    const SimulateSettings *settings = world->settings;
    double rates = 0;
    double repairs = 0;
    for (guint i = 0; i < settings->site_count; i++) {
        rates += world->sites[i].failure_rate;
        repairs += world->sites[i].failure_rate * world->sites[i].mttr_hours;
    }
    for (guint i = 0; i < settings->site_count; i++) {
        world->sites[i].failure_rate *= settings->site_count / rates / settings->mtbf_hours;
        world->sites[i].mttr_hours *= settings->mttr_hours * rates / repairs;
    }
}

bool world_create(const SimulateSettings *settings, World *world, GError **error) {
    numerics_init();
    *world =
        (World){settings, gsl_rng_alloc(gsl_rng_mt19937), g_new0(WorldSite, settings->site_count),
                g_ptr_array_new_with_free_func(g_free)};
    if (world->random == NULL) {
        return error_set(error, ERROR_NUMERIC, "can't make a random number generator");
    }
    gsl_rng_set(world->random, settings->seed);
    for (guint i = 0; i < settings->site_count; i++) {
        create_site(world, i, &world->sites[i]);
    }
    return true;
}

void world_clear(World *world) {
    for (guint i = 0; world->sites != NULL && i < world->settings->site_count; i++) {
        g_clear_pointer(&world->sites[i].events, g_array_unref);
    }
    g_clear_pointer(&world->sites, g_free);
    g_clear_pointer(&world->random, gsl_rng_free);
    g_clear_pointer(&world->links, g_ptr_array_unref);
}

/* Each daily curve and each set of day weights has a mean of 1. */
double world_demand(const WorldSite *site, int hour_of_week) {
    static const double HOME_DAYS[DAYS_PER_WEEK] = {0.95, 0.95, 0.96, 0.97, 1.02, 1.08, 1.07};
    static const double WORK_DAYS[DAYS_PER_WEEK] = {1.2, 1.22, 1.22, 1.2, 1.11, 0.6, 0.45};
    const int day = hour_of_week / HOURS_PER_DAY;
    const double turn = 2 * G_PI / HOURS_PER_DAY;
    const double hour = hour_of_week % HOURS_PER_DAY + 0.5;
    const double home = 1 + 0.6 * cos(turn * (hour - 17.5)) + 0.28 * cos(2 * turn * (hour - 21.5));
    const double work = 1 + 0.9 * cos(turn * (hour - 13.5)) + 0.15 * cos(2 * turn * (hour - 12));
    return (1 - site->business_share) * home * HOME_DAYS[day] +
           site->business_share * work * WORK_DAYS[day];
}

double world_event_depth(const WorldEvent *event) {
    return event->cause == CAUSE_ANTENNA ? event->site->sector_shares[event->sector]
                                         : CAUSES[event->cause].depth;
}

bool world_has_ticket(const World *world, const WorldEvent *event) {
    return event->ticket_time < world->settings->window.end;
}

bool world_has_cause(const World *world, Cause cause) {
    for (guint i = 0; i < world->settings->site_count; i++) {
        for (guint k = 0; k < world->sites[i].events->len; k++) {
            if (world_event_at(&world->sites[i], k)->cause == cause) {
                return true;
            }
        }
    }
    return false;
}

const char *world_cell_name(const WorldSite *site, guint sector) {
    static const char *const NAMES[WORLD_SECTORS] = {"A", "B", "C"};
    return site->vendor->is_by_cell ? NAMES[sector] : "";
}

const char *world_event_cell(const WorldEvent *event) {
    return event->cause == CAUSE_ANTENNA ? world_cell_name(event->site, event->sector) : "";
}
