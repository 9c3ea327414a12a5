/* Curves over time, which four of the models have: the times asked for, and a chart. */
#pragma once

#include "cli/model/question.h"
#include "model/chance.h"

enum { CURVES_MOST_TIMES = 10000 };

/* Each --time in the order given, then the steps up to --until. */
MUST_CHECK GArray *curves_read_times(const Options *options, GError **error);

/* 0 if there are none. */
double curves_latest(const GArray *times);

typedef struct {
    Heading up;
    Heading down;
    bool charts_down;
    double natural_span; /* shows the curve's shape, for when no time is asked for */
    bool (*evaluate)(void *model, const double *hours, guint count, Chance *chances,
                     GError **error);
    void *model;
} Curves;

MUST_CHECK bool curves_add(const Question *question, const Curves *curves, ModelAnswer *answer,
                           GError **error);
