#include "simulate/notes.h"

static const char PLAIN_WORLD[] = "Only whole sites fail, each by itself, after exponential "
                                  "up-times, and every failure has a ticket.\n"
                                  "There are no links.\n";

static const char FULL_WORLD[] =
    "- A site that loses its way to a gateway carries no traffic. A radio link's failure has a "
    "`transmission`\n"
    "  ticket at its far end. Half of the other cut-offs of 15 minutes or more have an "
    "`unreachable` ticket,\n"
    "  opened one to five minutes late, and the rest have none.\n"
    "- An `antenna` fault takes one of three sectors. Its ticket names the `cell` at Vendor C's "
    "sites, whose\n"
    "  traffic is by cell, and elsewhere states a `depth`. `interference` takes a share of the "
    "whole site.\n"
    "- `door` and `temperature` alarms take nothing, and a few `silent` outages have no ticket.\n"
    "- A few weak sites fail often, mostly for one cause, and many of their repairs last only "
    "hours.\n";

static const char FILES[] =
    "| file | holds |\n"
    "|---|---|\n"
    "| tickets.csv | Faults, alarms and planned work. Some overlap, and the last may be open. |\n"
    "| traffic.csv | GB and users for each hour, with a few rows missing. A dead site has zeros if "
    "it is Vendor B's, and else no rows. |\n"
    "| sites.csv | Each site's region, area, vendor and contract, when new sites opened, and the "
    "gateways. |\n"
    "| links.csv | Fibre rings and trees of radio links, with their true MTBF and MTTR in hours. "
    "|\n"
    "| maintenance.csv | Planned work that has no ticket, at the site or upstream of it. |\n"
    "| outscore.ini | The options with which `outscore run` reads this folder, and a section for "
    "each model. |\n"
    "\n"
    "No command reads the truth. It is there to compare with the report.\n"
    "\n"
    "| file | holds |\n"
    "|---|---|\n"
    "| truth.csv | The parameters of each site's own ticketed failures, whole or partial, and its "
    "mean demand. `repeat_share` of its repairs don't last. |\n"
    "| truth-causes.csv | The share of a site's service that each cause takes, on average. |\n"
    "| truth-events.csv | All that happened at each site, with or without a ticket. `root` is the "
    "site, link or ring that cut it off. |\n"
    "| truth-losses.csv | Each site's downtime and lost demand in the window, less planned time. "
    "It has three parts that add up: what its tickets cover, the rest of its cut-offs, and the "
    "rest of its silent outages. |\n";

void notes_write_readme(const World *world, CsvWriter *csv) {
    g_autofree char *text = g_strdup_printf(
        NOTES_LABEL
        "\nNo real network is behind these files. They were made by:\n\n    %s\n\n%s\n%s",
        world->settings->command, world->settings->is_plain ? PLAIN_WORLD : FULL_WORLD, FILES);
    output_text(csv->output, text);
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

/* A ticket on a sector needs none, and a rule that matches nothing would be warned of. */
static void write_depth_rules(const World *world, Output *output) {
    for (Cause cause = 0; cause < CAUSE_COUNT; cause++) {
        if (CAUSES[cause].depth < 1 && cause != CAUSE_ANTENNA && world_has_cause(world, cause)) {
            g_autofree char *line = g_strdup_printf("depth = cause=%s:%.0f%%\n", CAUSES[cause].name,
                                                    100 * CAUSES[cause].depth);
            output_text(output, line);
        }
    }
}

void notes_write_config(const World *world, CsvWriter *csv) {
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
    write_depth_rules(world, csv->output);
    write_scenarios(world, csv->output);
}
