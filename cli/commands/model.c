#include "cli/commands/commands.h"
#include "cli/console.h"
#include "cli/model/sweep.h"
#include "cli/parameters/link_file.h"
#include "core/text.h"
#include "report/answer/render.h"
#include "report/format/json_value.h"
#include "report/score/backhaul.h"
#include "report/score/build.h"
#include "report/score/service.h"
#include "report/score/symptoms.h"

/* The file is replaced whole, so a slip such as `--plot links.csv` would destroy an input. */
static bool check_plot_path(const Option *plot, GError **error) {
    g_autofree char *lower = plot != NULL ? g_ascii_strdown(plot->text, -1) : NULL;
    return lower == NULL || g_str_has_suffix(lower, ".svg") ||
           given_refuse(given_of_option(plot), "a file name that ends in .svg", error);
}

static bool write_plot(const ModelAnswer *answer, const char *path, GError **error) {
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *name = g_path_get_basename(path);
    g_autoptr(Output) output = output_to_file(folder, name, error);
    if (output == NULL) {
        return false;
    }
    g_autofree char *svg = answer_svg(answer, SVG_FOR_FILE);
    output_text(output, svg);
    return output_finish(output, error);
}

static bool print_answer(const ModelAnswer *answer, const Options *options, GError **error) {
    g_autoptr(Output) output = output_to_stream(stdout, "standard output");
    if (options_find(options, "json") != NULL) {
        return json_write(answer_json(answer), output, error) && output_finish(output, error);
    }
    if (options_find(options, "csv") != NULL) {
        answer_csv(answer, output);
    } else {
        g_autofree char *text = answer_text(answer);
        output_text(output, text);
    }
    return output_finish(output, error);
}

static ModelAnswer *evaluate_typed(const Model *model, const Options *options, ModelContext context,
                                   GError **error) {
    for (guint i = 0; i < options->len; i++) {
        const Option *option = options_at(options, i);
        if (text_is_one_of(option->spec->name, "site|group|metric")) {
            (void)error_set(error, ERROR_USAGE, "%s: needs --db", option->origin);
            return NULL;
        }
    }
    return sweep_evaluate(model, options, NULL, context, error);
}

/* Where the database knows no way to a gateway, the typed links are taken for today's. */
static bool separate_by_typed_links(Db *db, Result *result, const Options *options,
                                    GError **error) {
    const Backhaul *stored = result->backhaul;
    if (options_find(options, "gateway") == NULL || (stored != NULL && stored->has_gateway)) {
        return true;
    }
    g_autoptr(GHashTable) gateways = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < options->len; i++) {
        if (option_is(options_at(options, i), "gateway")) {
            g_hash_table_add(gateways, text_key(options_at(options, i)->text));
        }
    }
    const char *path = options_text(options, "links", NULL);
    if (path == NULL && stored == NULL) {
        return true;
    }
    Topology *topology =
        path != NULL ? link_file_read(path, error) : topology_share(stored->topology);
    g_autoptr(Backhaul) typed = topology != NULL ? backhaul_new(result, topology, gateways) : NULL;
    return typed != NULL && symptoms_separate(db, result, typed, error);
}

static ModelAnswer *evaluate_fitted(const Model *model, const Options *options,
                                    ModelContext context, GError **error) {
    const ReportSettings settings = {.target = NAN};
    g_autoptr(Db) db = db_open(options_text(options, "db", NULL), DB_MUST_EXIST, error);
    g_autoptr(Transaction) transaction = db != NULL ? db_begin_read(db, error) : NULL;
    g_autoptr(Result) result =
        transaction != NULL ? build_plain_result(db, &settings, error) : NULL;
    if (result == NULL ||
        (model_takes_own(model) && (!service_prepare(db, result, error) ||
                                    !separate_by_typed_links(db, result, options, error)))) {
        return NULL;
    }
    g_autoptr(FittedModel) fits = fitted_model_new(db, result, model, options, error);
    ModelAnswer *answer =
        fits != NULL ? sweep_evaluate(model, options, fits, context, error) : NULL;
    if (answer != NULL) {
        /* What may mislead in the report may mislead here. */
        notices_add_all(answer->notices, result->warnings, SEVERITY_SERIOUS);
    }
    return answer;
}

static bool run(Call *call, GError **error) {
    const Options *options = call->options;
    const Option *plot = options_find(options, "plot");
    if (!options_exclude(options, "json", "csv", error) || !check_plot_path(plot, error)) {
        return false;
    }
    const ModelContext context = {.wants_chart = plot != NULL,
                                  .wants_curves = options_find(options, "csv") != NULL,
                                  .is_brief = options_find(options, "json") == NULL};
    g_autoptr(ModelAnswer) answer =
        (options_find(options, "db") != NULL ? evaluate_fitted : evaluate_typed)(
            model_find(command_word(call->command)), options, context, error);
    if (answer == NULL || (plot != NULL && !write_plot(answer, plot->text, error)) ||
        !print_answer(answer, options, error)) {
        return false;
    }
    console_tell_notices(answer->notices);
    return true;
}

const Command COMMAND_MODEL = {
    .name = "model",
    .operands = MODEL_NAMES,
    .summary = "Ask an analytic model what a design would give",
    .description =
        "Evaluates an analytic model, and prints a table, JSON or CSV, or draws a chart. "
        "Durations take s, min, h, d, w or y, and a bare number is hours. Rates are per "
        "hour. `outscore model NAME --help` gives a model's options.",
    .examples = "  outscore model loss --mtbf 52h --mttr 2.1h --mean 3.1 --count 660\n"
                "  outscore model loss --db outscore.db --site N-01 --mttr 1h\n"
                "  outscore model redundancy --n 2 --k 2 --mttf 1y --mttr 1d --time 5y\n"
                "  outscore model loss --db outscore.db --sweep mttr=1h..8h --plot loss.svg\n",
    .run = run,
    .subcommands = MODEL_COMMANDS,
};
