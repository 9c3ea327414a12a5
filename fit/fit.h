/* The second stage: from the loaded data to the fits, all in the database. */
#pragma once

#include "core/progress.h"
#include "core/span.h"
#include "core/zone.h"
#include "db/database.h"

typedef struct {
    const Zone *zone;
    Span window; /* INSTANT_DAWN and INSTANT_FOREVER leave an end to the data */
    Seconds merge_gap;
    Seconds horizon;
    Instant now;
    guint threads; /* 0: one for each core */
    Progress progress;
    bool is_window_kept; /* from the last fit, which may have left its ends to the data */
} FitSettings;

/* Replaces the last fit, in one transaction. */
MUST_CHECK bool fit_run(Db *db, const FitSettings *settings, GError **error);
