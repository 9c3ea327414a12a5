#include "cli/commands/commands.h"
#include "cli/console.h"
#include "cli/model/section.h"
#include "cli/options/values.h"
#include "cli/pipeline/report_settings.h"
#include "core/text.h"
#include "db/imports.h"
#include "report/folder.h"
#include "report/renderers.h"
#include "report/score/build.h"

/* The notes, which tell of the model's assumptions, stand last. */
static void append_warnings(GString *text, const Notices *warnings) {
    for (guint i = 0; i < warnings->len; i++) {
        const Notice *warning = notices_at(warnings, i);
        const bool is_note = warning->severity == SEVERITY_NOTE;
        if (i == 0 || is_note != (notices_at(warnings, i - 1)->severity == SEVERITY_NOTE)) {
            g_string_append(text,
                            is_note ? "\nWhere the data depart from the model\n" : "\nWarnings\n");
        }
        g_autofree char *line = g_strconcat(
            warning->severity == SEVERITY_SERIOUS ? "! SERIOUS: " : "- ", warning->message, NULL);
        g_string_append(text, "  ");
        console_wrap(text, line, 2, 4);
    }
}

/* A check that was asked for but can't be made must not pass. */
static bool judge_targets(const Pipeline *pipeline, const Result *result, GError **error) {
    bool is_strict = false;
    if (!value_flag(pipeline->config.options, "fail-below-target", &is_strict, error)) {
        return false;
    }
    bool can_judge = false;
    for (guint i = 0; i < result->sites->len; i++) {
        const Score *site = result_site(result, i);
        can_judge |= !isnan(site->target) && !isnan(site->fit->reliability.availability);
    }
    const bool lacks_tickets = !result_is_scored(result);
    if (is_strict && !can_judge && !(lacks_tickets && pipeline->call->exit_code == EXIT_FAILED)) {
        return error_set(
            error, lacks_tickets ? ERROR_DATABASE : ERROR_USAGE,
            "--fail-below-target needs tickets, and a target from --target or the site list");
    }
    const bool is_missed =
        score_misses_target(&result->network) || result_sites_missing_target(result) > 0;
    if (is_strict && is_missed && pipeline->call->exit_code == EXIT_DONE) {
        pipeline->call->exit_code = EXIT_BELOW_TARGET;
    }
    return true;
}

bool stage_report_check(const Pipeline *pipeline, GError **error) {
    g_auto(ReportSettings) settings = {0};
    return report_settings_read(pipeline->config.options, &settings, error);
}

static Result *build(const Pipeline *pipeline, const ReportSettings *settings, GError **error) {
    g_autoptr(Transaction) transaction = db_begin_read(pipeline->db, error);
    Result *result = transaction != NULL ? build_full_result(pipeline->db, settings, error) : NULL;
    if (result != NULL) {
        model_sections_evaluate(pipeline->config.models, pipeline->db, result);
        stage_compare(pipeline, result);
    }
    return result;
}

/* A run makes none if a refused file left it nothing to fit. */
static bool has_fresh_fit(Db *db, bool *is_fresh, GError **error) {
    FitSummary fit;
    ImportSummary imports;
    const bool ok =
        db_fit_summary_read(db, &fit, is_fresh, error) && db_imports_summarise(db, &imports, error);
    *is_fresh = ok && *is_fresh && fit.last_import == imports.last;
    return ok;
}

bool stage_report(Pipeline *pipeline, GError **error) {
    const char *folder = options_text(pipeline->config.options, "out", "outscore-report");
    g_auto(ReportSettings) settings = {0};
    bool has_fit = true;
    if (!report_settings_read(pipeline->config.options, &settings, error) ||
        !pipeline_open(pipeline, error) ||
        (pipeline->call->exit_code == EXIT_FAILED &&
         !has_fresh_fit(pipeline->db, &has_fit, error))) {
        return false;
    }
    if (!has_fit) {
        return true;
    }
    g_autoptr(Result) result = build(pipeline, &settings, error);
    if (result == NULL || !report_folder_write(result, folder, error)) {
        return false;
    }
    /* Warnings belong in the summary and in the log, but not twice on one screen. */
    if (!console_is_shared()) {
        console_tell_notices(result->warnings);
    }
    g_autofree char *summary = render_summary(result);
    g_autofree char *place = text_printable(folder);
    g_autofree char *names = report_folder_names();
    g_autoptr(GString) text =
        g_string_new(pipeline->is_whole_run && console_is_shared() ? "\n" : "");
    g_string_append(text, summary);
    append_warnings(text, result->warnings);
    g_string_append_printf(text, "\nReport in %s: %s\n", place, names);
    return console_print(text->str, error) && judge_targets(pipeline, result, error);
}

static bool asks_for_fit(const Options *given) {
    bool asks = false;
    for (guint i = 0; i < given->len; i++) {
        asks |= (options_at(given, i)->spec->uses & (FOR_FIT | FOR_REPORT)) == FOR_FIT;
    }
    return asks;
}

static bool run(Call *call, GError **error) {
    g_auto(Pipeline) pipeline = {0};
    return pipeline_configure(&pipeline, call, call->operands[0], error) &&
           stage_report_check(&pipeline, error) &&
           pipeline_finish(&pipeline,
                           (!asks_for_fit(call->options) || stage_fit(&pipeline, error)) &&
                               stage_report(&pipeline, error),
                           error);
}

const Command COMMAND_REPORT = {
    .name = "report",
    .operands = "[DIR]",
    .most_operands = 1,
    .uses = FOR_REPORT | FOR_FIT,
    .summary = "Score the loss, and write the report",
    .description = "Scores the loss of each site and of the network from the last fit, writes the "
                   "report's files and prints a summary. Given one of fit's options, such as "
                   "--period, it fits again first, and keeps the last fit's other settings.",
    .examples = "  outscore report --out /srv/reports/latest\n"
                "  outscore report --period 2025-03 --out march\n",
    .run = run,
};
