/* Writes the exports of a synthetic operator whose true parameters are known. */
#pragma once

#include "simulate/settings.h"

/* Refuses to write over files that it did not make. */
MUST_CHECK bool simulate_run(const SimulateSettings *settings, const char *folder, GError **error);
