/* Writes the exports of a synthetic operator whose true parameters are known. */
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

/* Refuses to write over files that it did not make. */
MUST_CHECK bool simulate_run(const SimulateSettings *settings, const char *folder, GError **error);
