#include "cli/model/model.h"

#include "cli/model/curves.h"
#include "cli/model/metric_loss.h"

const Command *const MODEL_COMMANDS[] = {&MODEL_LOSS.command,
                                         &MODEL_BLOCKS.command,
                                         &MODEL_NETWORK.command,
                                         &MODEL_REDUNDANCY.command,
                                         &MODEL_STRESS.command,
                                         &MODEL_SURVIVABILITY.command,
                                         NULL};

const Model *model_find(const char *name) {
    return (const Model *)command_find(MODEL_COMMANDS, name);
}

bool model_takes_own(const Model *model) {
    return model != &MODEL_LOSS;
}

ModelContext model_context_again(ModelContext context, const ModelAnswer *answer) {
    return (ModelContext){.fits = context.fits,
                          .is_brief = true,
                          .backhaul = context.backhaul,
                          .times =
                              answer->curves != NULL ? answer_column(answer->curves, 0) : NULL};
}

static GArray *copy_times(const AnswerColumn *column) {
    GArray *times = g_array_new(FALSE, FALSE, sizeof(double));
    for (guint row = 0; row < column->cells->len; row++) {
        g_array_append_val(times, answer_cell(column, row)->number);
    }
    return times;
}

ModelAnswer *model_evaluate(const Model *model, const Options *options, ModelContext context,
                            GError **error) {
    g_autoptr(GArray) times =
        context.times != NULL ? copy_times(context.times) : curves_read_times(options, error);
    g_autoptr(Parameters) parameters =
        times != NULL ? parameters_new(options, context.fits, model_takes_own(model), error) : NULL;
    g_autoptr(ModelAnswer) answer = answer_new(command_word(&model->command));
    const Question question = {
        options,          parameters,      times, context.wants_chart, context.wants_curves,
        context.is_brief, context.backhaul};
    if (parameters == NULL || !model->evaluate(&question, answer, error) ||
        !parameters_check_names(parameters, error)) {
        return NULL;
    }
    metric_loss_add(&context.fits, answer);
    parameters_warn_unused(parameters, answer->notices);
    return g_steal_pointer(&answer);
}
