/* The tests' final verdicts, which allow for how many scopes were tested. */
#pragma once

#include "core/figures.h"

/* `figures` is an array of Figures, with those of every scope. */
void verdicts_settle(GArray *figures, guint metric_count);
