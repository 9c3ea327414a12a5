/* The maintenance windows that come again. Only their rules are stored. */
#pragma once

#include "core/records.h"
#include "db/database.h"

typedef struct WindowSeries WindowSeries;

/* They are followed as far as `until`. NULL on failure. */
MUST_CHECK WindowSeries *db_window_series_read(Db *db, Instant until, GError **error);
void window_series_free(WindowSeries *series);

/* Adds to what db_maintenance_read gives, which is only the first window of each. */
void window_series_add_windows(const WindowSeries *series, SiteId site, Instant since,
                               SpanSet *windows);
