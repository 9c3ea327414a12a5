/* Writes the exports of a synthetic operator whose true parameters are known. */
#pragma once

#include "core/span.h"
#include "core/zone.h"

typedef struct {
    const Zone *zone;
    Span window;
    guint site_count;
    double mtbf_hours; /* of the network: the reciprocal of the sites' mean rate */
    double mttr_hours; /* of the network: the mean over all failures */
    uint32_t seed;
    const char *command; /* recorded in the README that labels the files */
} SimulateSettings;

/* Refuses to write over files that it did not make. */
MUST_CHECK bool simulate_run(const SimulateSettings *settings, const char *folder, GError **error);
