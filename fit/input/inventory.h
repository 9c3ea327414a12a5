/* What the database holds, short of each site's tickets and samples. */
#pragma once

#include "core/metric.h"
#include "db/imports.h"
#include "db/sites.h"
#include "db/ticket_reads.h"
#include "db/window_series.h"

typedef struct {
    ImportSummary imports;
    GArray *sites;   /* of Site */
    GArray *groups;  /* of SiteGroup */
    GArray *sources; /* of SourceRecord */
    Metrics *metrics;
    guint traffic_metrics; /* how many of them come from traffic; `users` may be from the list */
    int lead_metric;       /* -1 if there is no metric */
    GPtrArray *detail_columns; /* the names that --by gave */
    WindowSeries *window_series;
    SpanIndex common_maintenance;
    TicketTimes tickets;
    Span traffic_reach;
    GStringChunk *texts;
} Inventory;

/* The tickets' times are whole from `since` on. `inventory` must be cleared even if this fails. */
MUST_CHECK bool inventory_read(Db *db, Instant since, Instant now, Inventory *inventory,
                               GError **error);
void inventory_clear(Inventory *inventory);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Inventory, inventory_clear)
