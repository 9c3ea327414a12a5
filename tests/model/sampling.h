/* What the comparisons with direct simulation share. */
#pragma once

#include "tests/check.h"

#include <stdbool.h>

/* A right answer is this many standard errors off once in 150,000 seeds. */
#define SIGMAS 4.5

static inline double draw_exponential(GRand *random, double mean) {
    return -mean * log1p(-g_rand_double(random));
}

static inline guint draw_below(GRand *random, guint end) {
    return (guint)g_rand_int_range(random, 0, (gint32)end);
}

typedef struct {
    double count;
    double sum;
    double squares;
} Average;

static inline void average_add(Average *average, double value) {
    average->count++;
    average->sum += value;
    average->squares += value * value;
}

/* Also fails if the simulation is too coarse to tell an error of a tenth. */
static inline void assert_agrees(double computed, Average average) {
    const double mean = average.sum / average.count;
    const double margin =
        SIGMAS * sqrt((average.squares / average.count - mean * mean) / average.count);
    assert_within(margin, 0, mean / 10);
    assert_within(computed, mean - margin, mean + margin);
}
