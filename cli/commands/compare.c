#include "fit/compare.h"
#include "cli/commands/commands.h"
#include "cli/console.h"
#include "cli/options/values.h"
#include "cli/parameters/changed_sites.h"
#include "report/answer/comparison.h"
#include "report/answer/render.h"
#include "report/format/json_value.h"
#include "report/score/build.h"

static bool check_question(const Options *options, GError **error) {
    return options_require(options, "at", error) &&
           (options_find(options, "site") != NULL || options_find(options, "group") != NULL ||
            error_set(error, ERROR_USAGE, "say which sites were changed, with --site or --group"));
}

static bool read_rules(const Options *options, const FitSettings *settings, PhaseRules *rules,
                       GError **error) {
    const Option *given = options_find(options, "length");
    double length = 0;
    if (!value_time(options, "at", settings->zone, &rules->at, error) ||
        !value_duration(options, "length", &length, error)) {
        return false;
    }
    if (rules->at > settings->now + 20 * YEAR) {
        return value_refuse(options_find(options, "at"), "a time within 20 years from now", error);
    }
    if (given != NULL && (length < WEEK || length > 20 * YEAR)) {
        return value_refuse(given, "between 7d and 20y; a bare number is hours", error);
    }
    rules->length = llround(length);
    return true;
}

/* Outages are counted as the last fit counted them, if there was one. */
static ModelAnswer *evaluate(const Pipeline *pipeline, const Options *options, GError **error) {
    FitSettings settings = {.zone = NULL};
    PhaseRules rules = {0};
    g_auto(Inventory) inventory = {.sites = NULL};
    g_autoptr(Zone) zone = stage_fit_settings(pipeline, true, &settings, error);
    if (zone == NULL || !read_rules(options, &settings, &rules, error) ||
        !inventory_read(pipeline->db, INSTANT_DAWN, pipeline->call->now, &inventory, error)) {
        return NULL;
    }
    g_autoptr(GHashTable) changed = changed_sites_find(&inventory, options, error);
    g_auto(Comparison) comparison = {.obstacle = NULL};
    return changed != NULL && compare_run(pipeline->db, &inventory, changed, rules, settings,
                                          &comparison, error)
               ? comparison_answer(&comparison, zone)
               : NULL;
}

void stage_compare(const Pipeline *pipeline, Result *result) {
    for (guint i = 0; i < pipeline->config.comparisons->len; i++) {
        const Section *section = &g_array_index(pipeline->config.comparisons, Section, i);
        g_autoptr(GError) error = NULL;
        ModelAnswer *answer = check_question(section->options, &error)
                                  ? evaluate(pipeline, section->options, &error)
                                  : NULL;
        build_add_scenario(result, (Scenario){section->name, COMPARISON_MODEL, answer,
                                              error != NULL ? error->message : NULL});
    }
}

static bool print_answer(const ModelAnswer *answer, bool as_json, GError **error) {
    if (as_json) {
        g_autoptr(Output) output = output_to_stream(stdout, "standard output");
        return json_write(answer_json(answer), output, error) && output_finish(output, error);
    }
    g_autofree char *tables = answer_text(answer);
    g_autoptr(GString) text = g_string_append_c(g_string_new(tables), '\n');
    console_wrap(text, answer->conclusion, 0, 0);
    return console_print(text->str, error);
}

static bool run(Call *call, GError **error) {
    g_auto(Pipeline) pipeline = {0};
    if (!check_question(call->options, error) ||
        !pipeline_configure(&pipeline, call, call->operands[0], error) ||
        !pipeline_open(&pipeline, error)) {
        return false;
    }
    g_autoptr(ModelAnswer) answer = evaluate(&pipeline, call->options, error);
    if (answer == NULL ||
        !print_answer(answer, options_find(call->options, "json") != NULL, error)) {
        return false;
    }
    console_tell_notices(answer->notices);
    return true;
}

const Command COMMAND_COMPARE = {
    .name = "compare",
    .operands = "[DIR]",
    .most_operands = 1,
    .uses = FOR_COMPARE | FOR_COMPARISON,
    .only_shows = true,
    .summary = "Judge whether a change at some sites helped",
    .description = "Compares the changed sites' failures, downtime and loss after a date with an "
                   "earlier period, and with all other sites. The period just before the date does "
                   "not count: sites that were picked for being worst in it get better anyway. It "
                   "reads the loaded data, whatever the last fit's window, and writes nothing.",
    .examples = "  outscore compare --at 2025-06-01 --site N-01 --site N-07\n"
                "  outscore compare --at 2025-06-01 --group region=North --length 90d --json\n",
    .run = run,
};
