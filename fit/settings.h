/* What the user asks of a fit. */
#pragma once

#include "core/progress.h"
#include "core/span.h"
#include "core/zone.h"

typedef struct {
    const Zone *zone;
    Span window; /* INSTANT_DAWN and INSTANT_FOREVER leave an end to the data */
    Seconds merge_gap;
    Seconds horizon;
    Instant now;
    guint threads; /* 0: one for each core */
    Progress progress;
    bool is_window_kept; /* from the last fit, which may have left its ends to the data */
    bool counts_unticketed;
} FitSettings;
