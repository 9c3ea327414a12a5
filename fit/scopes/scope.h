/* The estimates and tests of one scope: a site, a group, the network, a cause or a severity. */
#pragma once

#include "fit/outages/site_record.h"
#include "fit/scopes/intervals.h"
#include "fit/stats/uptime_clock.h"

typedef struct {
    UptimeClock up;
    UptimeClock at_risk;
} Clocks;

/* `members` are places in `records`. */
Clocks clocks_build(const SiteRecord *records, const guint *members, size_t count);
void clocks_clear(Clocks *clocks);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Clocks, clocks_clear)

typedef struct {
    const SiteRecord *records;
    const guint *members;
    size_t member_count;
    OutageParts parts; /* all of the members', or those of one label */
    const Clocks *clocks;
    guint metric_count;
    Seconds resolution;
    bool has_tickets;
    size_t most_points;
    Instant arrivals_end; /* the empty days after it are no sign of bursts */
} Scope;

/* Fills in all but the periodicity, the outlook and the forecast. */
MUST_CHECK bool scope_estimate(const Scope *scope, Figures *figures, Dispersion *dispersion,
                               GError **error);
