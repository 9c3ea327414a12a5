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

enum { BAD_SITE_EVERY = 13, NEW_SITE_EVERY = 20 };

double world_scatter(const World *world, double sigma) {
    return gsl_ran_lognormal(world->random, -sigma * sigma / 2, sigma);
}

static void create_site(const World *world, guint index, WorldSite *site) {
    const Span window = world->settings->window;
    size_t area = 0;
    for (double draw = gsl_rng_uniform(world->random);
         area + 1 < G_N_ELEMENTS(AREAS) && (draw -= AREAS[area].share) >= 0;) {
        area++;
    }
    const guint region_count = G_N_ELEMENTS(REGIONS);
    *site = (WorldSite){.region = REGIONS[index % region_count],
                        .area = AREAS[area].name,
                        .business_share = AREAS[area].business_share,
                        .service = SPAN_ALL,
                        .off_air = span_set_new()};
    g_snprintf(site->name, sizeof site->name, "%c-%02u", site->region[0], index / region_count + 1);
    site->vendor = gsl_rng_uniform(world->random) < 0.6 ? "Vendor A" : "Vendor B";
    site->failure_rate = world_scatter(world, 0.4) * (index % BAD_SITE_EVERY == 6 ? 4 : 1);
    site->mttr_hours = world_scatter(world, 0.25) * AREAS[area].repair_factor;
    site->mean_gb = world_scatter(world, 0.4) * AREAS[area].mean_gb;
    site->mean_users = world_scatter(world, 0.15) * site->mean_gb * 11;
    if (index % NEW_SITE_EVERY == NEW_SITE_EVERY - 1) {
        const double late = gsl_ran_flat(world->random, 0.1, 0.5) * (double)span_length(window);
        site->service.start = zone_day_start(world->settings->zone, window.start + llround(late));
    }
}

/* Scales the unlike sites so that together they have the MTBF and MTTR that were asked for. */
static void calibrate(const World *world) {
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
    *world = (World){settings,
                     gsl_rng_alloc(gsl_rng_mt19937),
                     g_new0(WorldSite, settings->site_count),
                     g_array_new(FALSE, FALSE, sizeof(WorldTicket)),
                     g_array_new(FALSE, FALSE, sizeof(WorldWindow)),
                     g_array_new(FALSE, FALSE, sizeof(WorldLink))};
    if (world->random == NULL) {
        return error_set(error, ERROR_NUMERIC, "can't make a random number generator");
    }
    gsl_rng_set(world->random, settings->seed);
    for (guint i = 0; i < settings->site_count; i++) {
        create_site(world, i, &world->sites[i]);
    }
    calibrate(world);
    return true;
}

void world_clear(World *world) {
    for (guint i = 0; world->sites != NULL && i < world->settings->site_count; i++) {
        g_clear_pointer(&world->sites[i].off_air, g_array_unref);
    }
    g_clear_pointer(&world->sites, g_free);
    g_clear_pointer(&world->random, gsl_rng_free);
    g_clear_pointer(&world->links, g_array_unref);
    g_clear_pointer(&world->tickets, g_array_unref);
    g_clear_pointer(&world->maintenance, g_array_unref);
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
