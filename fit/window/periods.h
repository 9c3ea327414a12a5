/* The window of a fit, and the other stretches of time that follow from it. */
#pragma once

#include "fit/settings.h"
#include "fit/stats/trials.h"
#include "fit/window/coverage.h"

typedef struct {
    Span window;
    bool is_end_chosen;   /* by the user, and not by the data */
    Instant arrivals_end; /* the window's end, less the days that late repairs alone added */
    TrialPlan backtests;
    Span previous; /* as many local days again, if the tickets reach over them; else empty */
    Span ahead;    /* the forecast's horizon */
    Span profile_range;
    Span witness_range; /* wider, so that darkness at the window's edge is seen for what it is */
    Span traffic_hours; /* the local hours on which traffic is laid out */
} Periods;

/* No period that is compared starts before this, whatever the data. */
Instant periods_earliest(const FitSettings *settings);

/* Warns where the data don't cover the window. `db_name` is for errors. */
MUST_CHECK bool periods_choose(Coverage coverage, const FitSettings *settings, const char *db_name,
                               Periods *periods, Notices *warnings, GError **error);
