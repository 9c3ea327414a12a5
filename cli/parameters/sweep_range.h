/* What one --sweep asks for: NAME=A,B,C, where an item may also be A..B or A..B/N. */
#pragma once

#include "cli/options/options.h"
#include "report/answer/answer.h"

enum { SWEEP_MOST_POINTS = 1000 };

typedef struct {
    const OptionSpec *spec;
    Form form;
    char *origin;   /* "--sweep mttr" */
    GArray *values; /* of double; hours for a duration */
} SweepRange;

/* `uses` tells the model's options. The range must be cleared even if this fails. */
MUST_CHECK bool sweep_range_read(const Option *sweep, OptionUse uses, SweepRange *range,
                                 GError **error);
void sweep_range_clear(SweepRange *range);
