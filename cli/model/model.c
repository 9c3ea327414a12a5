#include "cli/model/model.h"

#include "cli/model/curves.h"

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

ModelAnswer *model_evaluate(const Model *model, const Options *options, ModelContext context,
                            GError **error) {
    g_autoptr(GArray) times = curves_read_times(options, error);
    g_autoptr(Parameters) parameters =
        times != NULL ? parameters_new(options, context.fits, error) : NULL;
    g_autoptr(ModelAnswer) answer = answer_new(command_word(&model->command));
    const Question question = {
        options, parameters, times, context.wants_chart, context.wants_curves, context.backhaul};
    if (parameters == NULL || !model->evaluate(&question, answer, error) ||
        !parameters_check_names(parameters, error)) {
        return NULL;
    }
    parameters_warn_unused(parameters, answer->notices);
    return g_steal_pointer(&answer);
}
