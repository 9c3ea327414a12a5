/* Whether a change at some sites helped. docs/compare.md defines the figures. */
#pragma once

#include "core/figures.h"
#include "core/metric.h"
#include "core/notice.h"

typedef enum { PHASE_EARLIER, PHASE_BEFORE, PHASE_AFTER, PHASE_COUNT } Phase;
typedef enum { ARM_CHANGED, ARM_OTHERS, ARM_COUNT } Arm;
typedef enum { HARM_FAILURES, HARM_DOWNTIME, HARM_LOST, HARM_COUNT } Harm;
typedef enum { EFFECT_TOO_SHORT, EFFECT_UNCLEAR, EFFECT_BETTER, EFFECT_WORSE } Effect;

/* What the changed sites had after the change, over what they would have had without it. */
typedef struct {
    Effect effect;
    double ratio;
    Interval interval;
} Change;

#define CHANGE_UNKNOWN ((Change){EFFECT_TOO_SHORT, NAN, {NAN, NAN}})

typedef struct {
    double totals[ARM_COUNT][PHASE_COUNT]; /* NaN where the data don't tell */
    Change change;
} HarmFigures;

typedef struct {
    Span periods[PHASE_COUNT];
    Tally sites[ARM_COUNT];
    Metric lead; /* of what was lost; it has no name if there is none */
    HarmFigures harms[HARM_COUNT];
    char *obstacle; /* why there is no verdict at all, or NULL */
    Notices *warnings;
} Comparison;

static inline void comparison_clear(Comparison *comparison) {
    metric_clear(&comparison->lead);
    g_clear_pointer(&comparison->obstacle, g_free);
    g_clear_pointer(&comparison->warnings, g_ptr_array_unref);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Comparison, comparison_clear)
