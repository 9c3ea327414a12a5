/* Where the backtests lie. Marks run back from `end`, and each backtest spans `steps` of the slices
 * between them, so in a short window they overlap. Backtests and slices count from the latest. */
#pragma once

#include "core/figures.h"

typedef struct {
    Instant end;
    Seconds length; /* of one backtest */
    int steps;
    int count;
} TrialPlan;

/* A backtest is as long as the horizon or a third of the time, and has at least as much behind it.
 */
static inline TrialPlan trial_plan(Span time, Seconds horizon) {
    const Seconds third = span_length(time) / 3;
    const Seconds length = MAX(1, MIN(horizon, third >= DAY ? floor_to(third, DAY) : third));
    const Seconds room = MAX(0, span_length(time) - 2 * length);
    int steps = 4;
    while (steps > 1 && room * steps / length > MOST_BACKTESTS * 3 / 2) {
        steps /= 2;
    }
    return (TrialPlan){time.end, length, steps,
                       (int)MIN(MOST_BACKTESTS, room * steps / length + 1)};
}

static inline int trial_slice_count(TrialPlan plan) {
    return plan.count + plan.steps - 1;
}

/* `count` slices, of which `first` is the latest. */
static inline Span trial_slices(TrialPlan plan, int first, int count) {
    return (Span){plan.end - plan.length * (first + count) / plan.steps,
                  plan.end - plan.length * first / plan.steps};
}
