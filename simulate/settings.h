/* Which synthetic operator to make. */
#pragma once

#include "core/span.h"
#include "core/zone.h"

typedef struct {
    const Zone *zone;
    Span window;
    guint site_count;
    double mtbf_hours; /* of the sites' own failures: the reciprocal of their mean rate */
    double mttr_hours; /* the mean over all those failures */
    uint32_t seed;
    bool is_plain;       /* only whole sites fail, each alone and with a ticket */
    const char *command; /* recorded in the README that labels the files */
} SimulateSettings;
