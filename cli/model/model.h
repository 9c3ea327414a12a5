/* The analytic models as users meet them: options in, a format-neutral answer out. */
#pragma once

#include "cli/command.h"
#include "cli/model/parameters.h"
#include "report/result/result.h"

/* What a model is given. */
typedef struct {
    const Options *options;
    Parameters *parameters;
    GArray *times; /* of double, in hours: those that the options ask for */
    bool wants_chart;
    bool wants_curves;        /* at times of the model's choice, if none are asked for */
    const Backhaul *backhaul; /* the stored links; may be NULL */
} Question;

typedef struct {
    Command command; /* its `uses` tell which options it takes */
    bool (*evaluate)(const Question *question, ModelAnswer *answer, GError **error);
} Model;

extern const Model MODEL_LOSS;
extern const Model MODEL_BLOCKS;
extern const Model MODEL_NETWORK;
extern const Model MODEL_REDUNDANCY;
extern const Model MODEL_STRESS;
extern const Model MODEL_SURVIVABILITY;

/* By a name such as "loss"; NULL if there is none. */
const Model *model_find(const char *name);

typedef struct {
    Fits fits;
    bool wants_chart;
    bool wants_curves;
    const Backhaul *backhaul;
} ModelContext;

/* Prints nothing, and reads only the files that the options name. */
MUST_CHECK ModelAnswer *model_evaluate(const Model *model, const Options *options,
                                       ModelContext context, GError **error);

/* Every model's `run`. */
MUST_CHECK bool model_run(Call *call, GError **error);
