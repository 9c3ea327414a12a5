#include "cli/model/model.h"

#include "cli/model/curves.h"

static const Model *const MODELS[] = {&MODEL_LOSS,       &MODEL_BLOCKS, &MODEL_NETWORK,
                                      &MODEL_REDUNDANCY, &MODEL_STRESS, &MODEL_SURVIVABILITY};

const Model *model_find(const char *name) {
    for (size_t i = 0; i < G_N_ELEMENTS(MODELS); i++) {
        if (strcmp(command_word(&MODELS[i]->command), name) == 0) {
            return MODELS[i];
        }
    }
    return NULL;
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
