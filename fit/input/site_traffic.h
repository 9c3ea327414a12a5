/* Reading one site's samples. */
#pragma once

#include "db/database.h"
#include "fit/traffic/timeline.h"

/* Widens `reach` to the start of a site's first sample and the end of its last. Unless `is_exact`,
 * a last sample that starts within the reach is taken to end there too, and is not read. */
MUST_CHECK bool site_traffic_reach(Db *db, SiteId site, bool is_exact, Span *reach, GError **error);

typedef struct {
    const char *cell;
    Timeline shares; /* as in availability.h */
} CellAvailability;

typedef struct {
    GArray *cells;           /* of CellSamples: the traffic */
    GPtrArray *availability; /* of CellAvailability, for each cell that has such counters */
    GStringChunk *texts;
    size_t sample_count;
    bool is_partial;    /* there are samples outside what was read */
    bool is_lit_before; /* some of those are above 0 */
    bool is_lit_after;
    bool has_cells_and_total;
} SiteTraffic;

/* Reads at least `range`. `traffic` must be cleared even if this fails. */
MUST_CHECK bool site_traffic_read(Db *db, const Metrics *metrics, SiteId site, Span range,
                                  SiteTraffic *traffic, GError **error);
void site_traffic_clear(SiteTraffic *traffic);

/* Whether a sample of any metric but this one starts in the span and is above 0. */
bool site_traffic_has_other(const SiteTraffic *traffic, int metric, Span span);
