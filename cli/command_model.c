#include "cli/console.h"
#include "cli/model.h"
#include "report/answer_render.h"
#include "report/json_value.h"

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
    g_autofree char *svg = answer_svg(answer);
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

bool model_run(Call *call, GError **error) {
    const Options *options = call->options;
    const Option *plot = options_find(options, "plot");
    if (!options_exclude(options, "json", "csv", error) || !check_plot_path(plot, error)) {
        return false;
    }
    const ModelContext context = {.wants_chart = plot != NULL,
                                  .wants_curves = options_find(options, "csv") != NULL};
    g_autoptr(ModelAnswer) answer =
        model_evaluate(model_find(command_word(call->command)), options, context, error);
    if (answer == NULL || (plot != NULL && !write_plot(answer, plot->text, error)) ||
        !print_answer(answer, options, error)) {
        return false;
    }
    console_tell_notices(answer->notices);
    return true;
}

static const Command *const SUBCOMMANDS[] = {&MODEL_LOSS.command,
                                             &MODEL_BLOCKS.command,
                                             &MODEL_NETWORK.command,
                                             &MODEL_REDUNDANCY.command,
                                             &MODEL_STRESS.command,
                                             &MODEL_SURVIVABILITY.command,
                                             NULL};

const Command COMMAND_MODEL = {
    .name = "model",
    .operands = "loss|blocks|network|redundancy|stress|survivability",
    .summary = "Ask an analytic model what a design would give",
    .description =
        "Evaluates an analytic model, and prints a table, JSON or CSV, or draws a chart. "
        "Durations take s, min, h, d, w or y, and a bare number is hours. Rates are per "
        "hour. `outscore model NAME --help` gives a model's options.",
    .examples = "  outscore model loss --mtbf 52h --mttr 2.1h --mean 3.1 --count 660\n"
                "  outscore model redundancy --n 2 --k 2 --mttf 1y --mttr 1d --time 5y\n",
    .subcommands = SUBCOMMANDS,
};
