#include "core/csv_writer.h"
#include "core/week.h"
#include "simulate/world.h"

#include <math.h>
#include <string.h>

#define LABEL "# Synthetic data\n"
#define MISSING_SAMPLE_SHARE 0.002

static double round_to(double value, double parts) {
    return round(value * parts) / parts;
}

/* Local time, as a ticket system shows it, but with the offset where that alone would be unclear.
 */
static void put_local_time(CsvWriter *csv, const World *world, Instant time) {
    const Zone *zone = world->settings->zone;
    const Readings readings = zone_resolve(zone, zone_wall(zone, time));
    csv_put_time(csv, zone, time, readings.earlier == readings.later ? TIME_SECOND : TIME_ISO);
}

static void write_tickets(const World *world, CsvWriter *csv) {
    csv_put_headers(csv, "id,site,start,end,status,type,cause,severity");
    csv_end_row(csv);
    for (guint i = 0; i < world->tickets->len; i++) {
        const WorldTicket *ticket = &g_array_index(world->tickets, WorldTicket, i);
        const bool is_open = ticket->span.end > world->settings->window.end;
        g_autofree char *id = g_strdup_printf("TT-%u", 10001 + i);
        csv_put_text(csv, id);
        csv_put_text(csv, ticket->site->name);
        put_local_time(csv, world, ticket->span.start);
        put_local_time(csv, world, is_open ? INSTANT_FOREVER : ticket->span.end);
        csv_put_text(csv, is_open ? "open" : "closed");
        csv_put_text(csv, ticket->is_planned ? "planned" : "fault");
        csv_put_text(csv, ticket->cause);
        csv_put_text(csv, ticket->severity);
        csv_end_row(csv);
    }
}

static void put_sample(const World *world, const WorldSite *site, Instant time, int hour_of_week,
                       CsvWriter *csv) {
    const double on_air = 1 - to_hours(span_set_overlap(site->off_air, (Span){time, time + HOUR}));
    const double load = world_demand(site, hour_of_week) * on_air * world_scatter(world, 0.1);
    csv_put_time(csv, world->settings->zone, time, TIME_MINUTE);
    csv_put_text(csv, site->name);
    csv_put_number(csv, round_to(site->mean_gb * load * world_scatter(world, 0.12), 100));
    csv_put_count(csv, llround(site->mean_users * load));
    csv_end_row(csv);
}

static void write_traffic(const World *world, CsvWriter *csv) {
    const SimulateSettings *settings = world->settings;
    WeekClock clock = {.zone = settings->zone};
    csv_put_headers(csv, "time,site,traffic_gb,users");
    csv_end_row(csv);
    for (Instant time = settings->window.start;
         time < settings->window.end && !output_has_failed(csv->output); time += HOUR) {
        const int hour_of_week = week_hour_at(&clock, time).hour;
        for (guint i = 0; i < settings->site_count; i++) {
            if (span_holds(world->sites[i].service, time) &&
                gsl_rng_uniform(world->random) >= MISSING_SAMPLE_SHARE) {
                put_sample(world, &world->sites[i], time, hour_of_week, csv);
            }
        }
    }
}

static void write_sites(const World *world, CsvWriter *csv) {
    csv_put_headers(csv, "site,region,area,vendor,from,gateway");
    csv_end_row(csv);
    for (guint i = 0; i < world->settings->site_count; i++) {
        const WorldSite *site = &world->sites[i];
        csv_put_text(csv, site->name);
        csv_put_text(csv, site->region);
        csv_put_text(csv, site->area);
        csv_put_text(csv, site->vendor);
        csv_put_time(csv, world->settings->zone, site->service.start, TIME_BRIEF);
        csv_put_text(csv, site->is_gateway ? "yes" : "no");
        csv_end_row(csv);
    }
}

static void write_links(const World *world, CsvWriter *csv) {
    csv_put_headers(csv, "from,to,mtbf,mttr");
    csv_end_row(csv);
    for (guint i = 0; i < world->links->len; i++) {
        const WorldLink *link = &g_array_index(world->links, WorldLink, i);
        csv_put_text(csv, link->from->name);
        csv_put_text(csv, link->to->name);
        csv_put_number(csv, link->mtbf_hours);
        csv_put_number(csv, link->mttr_hours);
        csv_end_row(csv);
    }
}

static void write_maintenance(const World *world, CsvWriter *csv) {
    csv_put_headers(csv, "site,start,end");
    csv_end_row(csv);
    for (guint i = 0; i < world->maintenance->len; i++) {
        const WorldWindow *window = &g_array_index(world->maintenance, WorldWindow, i);
        csv_put_text(csv, window->site->name);
        put_local_time(csv, world, window->span.start);
        put_local_time(csv, world, window->span.end);
        csv_end_row(csv);
    }
}

static void write_truth(const World *world, CsvWriter *csv) {
    csv_put_headers(csv, "site,mtbf_hours,mttr_hours,traffic_gb_mean,users_mean");
    csv_end_row(csv);
    for (guint i = 0; i < world->settings->site_count; i++) {
        const WorldSite *site = &world->sites[i];
        csv_put_text(csv, site->name);
        csv_put_number(csv, round_to(1 / site->failure_rate, 1e4));
        csv_put_number(csv, round_to(site->mttr_hours, 1e4));
        csv_put_number(csv, round_to(site->mean_gb, 1e4));
        csv_put_number(csv, round_to(site->mean_users, 1e4));
        csv_end_row(csv);
    }
}

/* They name only the first site and its region, which every network has. */
static void write_scenarios(const World *world, Output *output) {
    const WorldSite *hub = &world->sites[0];
    g_autofree char *text = g_strdup_printf(
        "\n[model loss One-hour repairs in the %s]\n"
        "group = region=%s\nmttr = 1h\ncount = %u\n"
        "\n[model blocks A second set of equipment at the hub]\n"
        "system = parallel(2*%s)\ntime = 1d\ntime = 1w\n"
        "\n[model redundancy Three like the hub, of which two must work]\n"
        "site = %s\nn = 3\nk = 2\ntime = 30d\ntime = 1y\n"
        "\n[model stress The hub under bursts of work]\n"
        "site = %s\narrivals = 0.5\nservice = exp:30min\nstress = 0.002:0.9,0.05:0.1\n"
        "time = 1d\ntime = 1w\n"
        "\n[model survivability A storm takes ten sites down]\n"
        "primary = 10\nsecondary = 6\nneed = 8\nrecovery = 12h\ntime = 12h\ntime = 3d\n",
        hub->region, hub->region, (world->settings->site_count + WORLD_REGIONS - 1) / WORLD_REGIONS,
        hub->name, hub->name, hub->name);
    g_autofree char *network = g_strdup_printf(
        "\n[model network A hub that never fails]\ncomponent = %s=none\n", hub->name);
    output_text(output, text);
    output_text(output, world->links->len > 0 ? network : "");
}

static void write_config(const World *world, CsvWriter *csv) {
    const SimulateSettings *settings = world->settings;
    g_autofree char *text = g_strdup_printf(
        "# Options for the synthetic data in this folder.\n"
        "tickets = tickets.csv\n"
        "traffic = traffic.csv\n"
        "sites = sites.csv\n"
        "maintenance = maintenance.csv\n"
        "%s"
        "tz = %s\n"
        "from = %s\n"
        "to = %s\n"
        "metric = traffic_gb=volume:GB\n"
        "metric = users=level:users\n"
        "title = Service loss on a synthetic network\n"
        "target = 98.5%%\n",
        world->links->len > 0 ? "links = links.csv\n" : "", zone_name(settings->zone),
        zone_format(settings->zone, settings->window.start, TIME_BRIEF).text,
        zone_format(settings->zone, settings->window.end, TIME_BRIEF).text);
    output_text(csv->output, text);
    write_scenarios(world, csv->output);
}

static void write_readme(const World *world, CsvWriter *csv) {
    g_autofree char *text = g_strdup_printf(
        LABEL "\nNo real network is behind these files. They were made by:\n\n    %s\n\n"
              "| file | holds |\n|---|---|\n"
              "| tickets.csv | Faults and planned work. Some overlap, and the last may be open. |\n"
              "| traffic.csv | GB and users for each site and hour, with a few rows missing. |\n"
              "| sites.csv | Each site's region, area and vendor, when new sites opened, and the "
              "gateways. |\n"
              "| links.csv | Fibre rings and trees of radio links. They cause no tickets. |\n"
              "| maintenance.csv | Planned work that has no ticket. |\n"
              "| outscore.ini | The options with which `outscore run` reads this folder, and a "
              "section for each model. |\n"
              "| truth.csv | The true parameters of each site, to compare with the fits. |\n",
        world->settings->command);
    output_text(csv->output, text);
}

/* The label goes first, so that an interrupted run leaves a folder that the next may write over. */
static const struct {
    const char *name;
    void (*write)(const World *world, CsvWriter *csv);
} FILES[] = {
    {"README.md", write_readme},    {"tickets.csv", write_tickets},
    {"traffic.csv", write_traffic}, {"sites.csv", write_sites},
    {"truth.csv", write_truth},     {"maintenance.csv", write_maintenance},
    {"links.csv", write_links},     {"outscore.ini", write_config},
};

static bool check_folder(const char *folder, GError **error) {
    g_autofree char *readme_path = g_build_filename(folder, FILES[0].name, NULL);
    g_autofree char *readme = NULL;
    if (g_file_get_contents(readme_path, &readme, NULL, NULL) && g_str_has_prefix(readme, LABEL)) {
        return true;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(FILES); i++) {
        g_autofree char *path = g_build_filename(folder, FILES[i].name, NULL);
        if (g_file_test(path, G_FILE_TEST_EXISTS)) {
            return error_set(error, ERROR_OUTPUT,
                             "%s exists and is not labelled synthetic, so nothing was written; "
                             "choose another folder with --out",
                             path);
        }
    }
    return output_make_folder(folder, error);
}

bool simulate_run(const SimulateSettings *settings, const char *folder, GError **error) {
    g_auto(World) world = {0};
    if (!check_folder(folder, error) || !world_create(settings, &world, error)) {
        return false;
    }
    world_run(&world);
    world_connect(&world);
    for (size_t i = 0; i < G_N_ELEMENTS(FILES); i++) {
        g_autoptr(Output) output = output_to_file(folder, FILES[i].name, error);
        if (output == NULL) {
            return false;
        }
        FILES[i].write(&world, &(CsvWriter){.output = output});
        if (!output_finish(output, error)) {
            return false;
        }
    }
    return true;
}
