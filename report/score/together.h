/* Finds failures that start together at more sites than chance allows: a scan statistic. */
#pragma once

#include "report/result/result.h"

typedef struct {
    Instant time;
    guint owner; /* for the caller */
    guint site;  /* its place in the result */

    /* These begin as 0. */
    double weight; /* of the clearest burst that holds it */
    guint minutes; /* which that one takes */
    bool is_with_previous;
} Start;

/* `starts` is an array of Start in order of time. A burst lies within a minute, ten minutes or an
 * hour. */
void together_mark(const Result *result, GArray *starts);
