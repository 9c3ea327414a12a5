/* The analytic models as users meet them: options in, a format-neutral answer out. */
#pragma once

#include "cli/model/question.h"

#define MODEL_NAMES "loss|blocks|network|redundancy|stress|survivability"

/* The command of each model, and then NULL. */
extern const Command *const MODEL_COMMANDS[];

/* By a name such as "loss"; NULL if there is none. */
const Model *model_find(const char *name);

/* Whether it builds from devices, whose parameters must leave out what fails upstream of them. */
bool model_takes_own(const Model *model);

typedef struct {
    Fits fits;
    bool wants_chart;
    bool wants_curves;
    bool is_brief;
    const Backhaul *backhaul;
    const AnswerColumn *times; /* in place of those that the options ask for; may be NULL */
} ModelContext;

/* For the results of a like question, at the times that the answer has. */
ModelContext model_context_again(ModelContext context, const ModelAnswer *answer);

/* Prints nothing, and reads only the files that the options name. */
MUST_CHECK ModelAnswer *model_evaluate(const Model *model, const Options *options,
                                       ModelContext context, GError **error);
