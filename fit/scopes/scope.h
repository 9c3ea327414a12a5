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

/* The same for every scope of a fit. */
typedef struct {
    guint metric_count;
    Seconds resolution;
    bool has_tickets;
    Instant arrivals_end; /* the empty days after it are no sign of bursts */
    const SpanIndex *common_maintenance;
    const GPtrArray *detail_columns; /* the names that --by gave */
} ScopeRules;

/* For each plot of the network, and of any other scope. */
enum { NETWORK_POINTS = 60, SITE_POINTS = 10 };

typedef struct {
    const SiteRecord *records;
    const guint *members;
    size_t member_count;
    OutageParts parts; /* all of the members', or those of one label */
    const Clocks *clocks;
    size_t most_points;
    ScopeRules rules;
} Scope;

/* Fills in all but the periodicity, the outlook and the forecast. */
MUST_CHECK bool scope_estimate(const Scope *scope, Figures *figures, Dispersion *dispersion,
                               GError **error);
