/* Finds failures that start together at more sites than chance allows: a scan statistic. */
#pragma once

#include "report/result/result.h"

typedef struct {
    Instant time;
    guint site; /* its place in the result */

    /* These begin as 0. */
    bool is_with_previous;
    double weight; /* of the clearest burst that holds it */
    guint minutes; /* which that one takes */
} Start;

/* `starts` is an array of Start in order of time. A burst lies within a minute, ten minutes or an
 * hour. */
void together_mark(const Result *result, GArray *starts);
