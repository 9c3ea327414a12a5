#include "simulate/simulate.h"
#include "cli/commands/commands.h"
#include "cli/console.h"
#include "cli/options/values.h"
#include "core/text.h"

/* The tickets are held in memory, to be sorted by time. */
#define MOST_TICKETS 2e7
/* With the harmless alarms and the sites that are cut off. */
#define TICKETS_PER_FAILURE 2

static bool read_hours(const Options *options, const char *name, double *hours, GError **error) {
    double seconds = *hours * HOUR;
    if (!value_duration(options, name, &seconds, error)) {
        return false;
    }
    *hours = seconds / HOUR;
    return (seconds >= 1 && seconds <= 1000.0 * YEAR) ||
           value_refuse(options_find(options, name), "between 1s and 1000y", error);
}

static bool read_settings(const Options *options, SimulateSettings *settings, GError **error) {
    const Zone *zone = settings->zone;
    const WallTime usual_start = 1736121600; /* 2025-01-06, a Monday */
    Instant from = zone_resolve(zone, usual_start).earlier;
    int64_t sites = 40;
    int64_t days = 84;
    int64_t seed = 1;
    if (!value_count(options, "sites", 1, 200000, &sites, error) ||
        !value_count(options, "days", 1, 3660, &days, error) ||
        !value_count(options, "seed", 0, G_MAXUINT32, &seed, error) ||
        !value_time(options, "from", zone, &from, error) ||
        !read_hours(options, "mtbf", &settings->mtbf_hours, error) ||
        !read_hours(options, "mttr", &settings->mttr_hours, error)) {
        return false;
    }
    settings->window = (Span){from, zone_resolve(zone, zone_wall(zone, from) + days * DAY).earlier};
    settings->site_count = (guint)sites;
    settings->seed = (uint32_t)seed;
    const double failures = (double)sites * to_hours(days * DAY) / settings->mtbf_hours;
    return failures * (settings->is_plain ? 1 : TICKETS_PER_FAILURE) <= MOST_TICKETS ||
           error_set(error, ERROR_USAGE,
                     "that would be over 20 million tickets; lower --sites or --days, or raise "
                     "--mtbf");
}

/* Without --out, so that the files are the same wherever they are written. */
static char *describe_command(const Options *options, bool is_plain) {
    GString *command = g_string_new(is_plain ? "outscore simulate plain" : "outscore simulate");
    for (guint i = 0; i < options->len; i++) {
        const Option *option = options_at(options, i);
        g_autofree char *quoted = g_shell_quote(option->text);
        if (!option_is(option, "out")) {
            g_string_append_printf(command, " --%s %s", option->spec->name,
                                   strchr(option->text, ' ') != NULL ? quoted : option->text);
        }
    }
    return g_string_free(command, FALSE);
}

static bool run(Call *call, GError **error) {
    const bool is_plain = call->operands[0] != NULL;
    if (is_plain && strcmp(call->operands[0], "plain") != 0) {
        return error_set(error, ERROR_USAGE,
                         "unexpected argument '%s'; say `plain` for the plain world, or name the "
                         "folder with --out",
                         call->operands[0]);
    }
    const char *folder = options_text(call->options, "out", "outscore-sample");
    g_autoptr(Zone) zone = value_zone(call->options, "UTC", error);
    g_autofree char *command = describe_command(call->options, is_plain);
    SimulateSettings settings = {.zone = zone,
                                 .mtbf_hours = 200,
                                 .mttr_hours = 2.5,
                                 .is_plain = is_plain,
                                 .command = command};
    if (zone == NULL || !read_settings(call->options, &settings, error) ||
        !simulate_run(&settings, folder, error)) {
        return false;
    }
    g_autofree char *place = text_printable(folder);
    g_autofree char *text = g_strdup_printf(
        "Wrote synthetic exports to %s. Score them with: outscore run %s\n", place, place);
    return console_print(text, error);
}

const Command COMMAND_SIMULATE = {
    .name = "simulate",
    .operands = "[plain]",
    .most_operands = 1,
    .uses = FOR_SIMULATE,
    .summary = "Write synthetic exports with known parameters",
    .description =
        "Writes the exports of a synthetic operator: tickets, hourly traffic, a site list, links, "
        "maintenance windows and an outscore.ini, and beside them the truth. Sites differ in size, "
        "failure rate and repair time. Hubs and links cut sites off, sectors fail, some alarms are "
        "harmless, some outages have no ticket, and a few sites fail again and again. --mtbf and "
        "--mttr are those of the sites' own failures. With `plain`, only whole sites fail, each by "
        "itself and with a ticket, as the estimators assume.",
    .examples =
        "  outscore simulate --out demo && outscore run demo\n"
        "  outscore simulate plain --sites 660 --days 364 --mtbf 52h --mttr 128min --seed 7\n",
    .run = run,
};
