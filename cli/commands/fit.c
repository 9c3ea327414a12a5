#include "fit/fit.h"
#include "cli/commands/commands.h"
#include "cli/console.h"
#include "cli/options/values.h"
#include "core/period.h"
#include "core/text.h"
#include "db/fits.h"
#include "db/witness.h"

#include <math.h>

static bool read_window(const Options *options, FitSettings *settings, GError **error) {
    const Option *period = options_find(options, "period");
    Span *window = &settings->window;
    if (!value_time(options, "from", settings->zone, &window->start, error) ||
        !value_time(options, "to", settings->zone, &window->end, error)) {
        return false;
    }
    if (period != NULL && (window->start != INSTANT_DAWN || window->end != INSTANT_FOREVER)) {
        return error_set(error, ERROR_USAGE, "%s: give either a period, or --from and --to",
                         period->origin);
    }
    if (period != NULL &&
        !period_parse(period->text, settings->zone, settings->now, window, error)) {
        return option_blame(period, error);
    }
    if (window->start >= settings->now) {
        return error_set(error, ERROR_USAGE, "the window starts in the future");
    }
    return window->start < window->end ||
           error_set(error, ERROR_USAGE, "--from must be before --to, which is not included");
}

static bool read_settings(const Pipeline *pipeline, const Zone *zone, FitSettings *settings,
                          GError **error) {
    const Options *options = pipeline->config.options;
    double merge_gap = MINUTE;
    double horizon = 30 * DAY;
    int64_t threads = 0;
    if (!value_duration(options, "merge-gap", &merge_gap, error) ||
        !value_duration(options, "horizon", &horizon, error) ||
        !value_count(options, "threads", 1, 64, &threads, error)) {
        return false;
    }
    if (horizon < MINUTE || horizon > 100.0 * YEAR) {
        return value_refuse(options_find(options, "horizon"), "between 1min and 100y", error);
    }
    const char *unticketed = options_text(options, "unticketed", "list");
    if (!text_is_one_of(unticketed, "list|count")) {
        return value_refuse(options_find(options, "unticketed"), "list or count", error);
    }
    *settings = (FitSettings){zone,
                              SPAN_ALL,
                              llround(merge_gap),
                              llround(horizon),
                              pipeline->call->now,
                              (guint)threads,
                              console_progress,
                              false,
                              text_is_one_of(unticketed, "count")};
    return read_window(options, settings, error);
}

bool stage_fit_check(const Pipeline *pipeline, GError **error) {
    g_autoptr(Zone) zone = pipeline_zone(pipeline, error);
    FitSettings settings;
    return zone != NULL && read_settings(pipeline, zone, &settings, error);
}

static bool was_typed(const Pipeline *pipeline, const char *name) {
    return options_find(pipeline->call->options, name) != NULL;
}

/* `report` tells of the last fit, so it changes only what its command line names. */
static bool keep_last_settings(const Pipeline *pipeline, const FitSummary *last,
                               FitSettings *settings, GError **error) {
    settings->is_window_kept = !was_typed(pipeline, "from") && !was_typed(pipeline, "to") &&
                               !was_typed(pipeline, "period");
    settings->window = settings->is_window_kept ? last->window : settings->window;
    settings->merge_gap = was_typed(pipeline, "merge-gap") ? settings->merge_gap : last->merge_gap;
    settings->horizon = was_typed(pipeline, "horizon") ? settings->horizon : last->horizon;
    WitnessSummary witness = {.counts_unticketed = settings->counts_unticketed};
    bool is_found = false;
    const bool ok = was_typed(pipeline, "unticketed") ||
                    db_witness_read(pipeline->db, &witness, &is_found, error);
    settings->counts_unticketed = witness.counts_unticketed;
    return ok;
}

/* The report and the models read them, so that all agree on what is a site's own. */
static bool store_link_causes(const Pipeline *pipeline, GError **error) {
    const Options *options = pipeline->config.options;
    g_autoptr(GString) lines = g_string_new("");
    for (guint i = 0; i < options->len; i++) {
        if (option_is(options_at(options, i), "link-cause")) {
            g_autofree char *key = text_key(options_at(options, i)->text);
            g_string_append_printf(lines, "%s%s", lines->len > 0 ? "\n" : "", key);
        }
    }
    return db_set_setting(pipeline->db, "link-cause", lines->str, error);
}

Zone *stage_fit_settings(const Pipeline *pipeline, bool keeps_last, FitSettings *settings,
                         GError **error) {
    FitSummary last = {.horizon = 0};
    bool is_refit = false;
    if (keeps_last && !db_fit_summary_read(pipeline->db, &last, &is_refit, error)) {
        return NULL;
    }
    g_autoptr(Zone) zone = is_refit && !was_typed(pipeline, "tz") ? zone_new(last.timezone, error)
                                                                  : pipeline_zone(pipeline, error);
    if (zone == NULL || !read_settings(pipeline, zone, settings, error) ||
        (is_refit && !keep_last_settings(pipeline, &last, settings, error))) {
        return NULL;
    }
    return g_steal_pointer(&zone);
}

bool stage_fit(Pipeline *pipeline, GError **error) {
    const bool is_for_report =
        (pipeline->call->command->uses & FOR_REPORT) != 0 && !pipeline->is_whole_run;
    if (!stage_fit_check(pipeline, error) ||
        !pipeline_open_to_write(pipeline, DB_MUST_EXIST, error)) {
        return false;
    }
    FitSettings settings = {.zone = NULL};
    g_autoptr(Zone) zone = stage_fit_settings(pipeline, is_for_report, &settings, error);
    if (zone == NULL) {
        return false;
    }
    if ((!is_for_report || options_find(pipeline->config.options, "link-cause") != NULL) &&
        !store_link_causes(pipeline, error)) {
        return false;
    }
    /* If a refused file left nothing to fit, its error has said all that there is to say. */
    bool has_input = true;
    return (pipeline->call->exit_code != EXIT_FAILED ||
            fit_has_input(pipeline->db, &settings, &has_input, error)) &&
           (!has_input || fit_run(pipeline->db, &settings, error));
}

static bool tell_outcome(Db *db, GError **error) {
    FitSummary summary;
    g_autoptr(Metrics) metrics = metrics_new();
    g_autoptr(Notices) warnings = notices_new();
    g_autoptr(Zone) zone = db_fit_read(db, &summary, metrics, warnings, error)
                               ? zone_new(summary.timezone, error)
                               : NULL;
    if (zone == NULL) {
        return false;
    }
    console_inform("%s: fitted from %s until %s (%s)", db_path(db),
                   zone_format(zone, summary.window.start, TIME_BRIEF).text,
                   zone_format(zone, summary.window.end, TIME_BRIEF).text, summary.timezone);
    console_tell_notices(warnings);
    return true;
}

static bool run(Call *call, GError **error) {
    g_auto(Pipeline) pipeline = {0};
    return pipeline_configure(&pipeline, call, call->operands[0], error) &&
           pipeline_finish(&pipeline, stage_fit(&pipeline, error), error) &&
           tell_outcome(pipeline.db, error);
}

const Command COMMAND_FIT = {
    .name = "fit",
    .operands = "[DIR]",
    .most_operands = 1,
    .uses = FOR_FIT,
    .summary = "Fit failure rates, repair times and traffic profiles",
    .description = "Turns the loaded tickets into outages, and fits each site's MTBF, MTTR and "
                   "weekly traffic profile over a window. It tests that failures are exponential "
                   "and traffic periodic, shrinks each site toward the network, and forecasts. It "
                   "checks the tickets against the traffic. The results replace the last fit's in "
                   "the database.",
    .examples = "  outscore fit --period last-month\n"
                "  outscore fit --from 2025-01-01 --to 2025-04-01 --merge-gap 5min\n",
    .run = run,
};
