/* What every model is asked, and how it is called. Each is defined in a file of its own. */
#pragma once

#include "cli/options/command.h"
#include "cli/parameters/parameters.h"
#include "report/result/result.h"

typedef struct {
    const Options *options;
    Parameters *parameters;
    GArray *times; /* of double, in hours: those that the options ask for */
    bool wants_chart;
    bool wants_curves;        /* at times of the model's choice, if none are asked for */
    bool is_brief;            /* its lists will not be read */
    const Backhaul *backhaul; /* the stored links; may be NULL */
} Question;

typedef struct {
    Command command; /* first, so that it leads to its model; `uses` tells its options */
    bool (*evaluate)(const Question *question, ModelAnswer *answer, GError **error);
} Model;

/* Only a fit's partial outages give one below 1. */
static inline void question_add_depth(ModelAnswer *answer, double depth) {
    if (depth < 1) {
        answer_add_detail(answer, "mean_depth", "Mean depth of an outage", FORM_PERCENT, depth);
    }
}

extern const Model MODEL_LOSS;
extern const Model MODEL_BLOCKS;
extern const Model MODEL_NETWORK;
extern const Model MODEL_REDUNDANCY;
extern const Model MODEL_STRESS;
extern const Model MODEL_SURVIVABILITY;
