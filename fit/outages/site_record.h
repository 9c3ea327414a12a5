/* What the estimators keep of a site, once its tickets and samples have been let go. */
#pragma once

#include "core/shrinkage/outage_part.h"
#include "core/week.h"
#include "fit/outages/history.h"
#include "fit/outages/ticks.h"

static inline int64_t part_jitter_ticks(const OutagePart *part) {
    return (int64_t)((double)part->jitter * TICKS_PER_SECOND);
}

typedef struct {
    double mean; /* NaN without a profile */
    double variance;
    double lost; /* by the profile, in the window's outages */
} SiteDemand;

/* The load that a site bore, or several did; all 0 where it is not known. */
typedef struct {
    double uptime_hours;
    double load_hours; /* the integral of the profile over that up-time */
    double variance;   /* the sum, over the failures, of the variance of the site's load */
    double peak;       /* the highest load of any */
} LoadExposure;

typedef struct {
    double downtime_hours;
    double lost; /* of the lead metric */
} SliceCost;

typedef struct {
    Totals totals;
    Instant stale_start; /* of its latest stale ticket; INSTANT_DAWN with none */
    double stale_depth;
    SliceCost *slices;         /* those of the backtests' plan */
    int64_t previous_failures; /* -1 unless it was in service throughout the previous period */
    double share_ahead;        /* of the horizon, in which it is still in service */
    GArray *outages;           /* of OutagePart, each one whole; NULL once they are pooled */
    guint first_outage;        /* where they then stand in the pool */
    guint outage_count;
    GArray *label_parts[LABEL_KINDS]; /* of OutagePart: the mixed outages, split by label */
    GPtrArray *detail_parts; /* for each --by column, all outages split by it, as if by cause */
    SpanSet *watched;        /* in service, less planned or paused stretches of a day or more */
    SpanSet *up;             /* in ticks */
    SpanSet *at_risk;        /* the same, less the time in which a failure would have merged */
    LoadExposure load;
    SiteDemand *demands; /* one for each metric */
} SiteRecord;

typedef struct {
    uint32_t seed;
    const Zone *zone;
    Seconds resolution;
    HistoryRules history;
    Instant arrivals_end; /* the clocks stop here: a later failure would not be in the export */
    guint detail_count;
} RecordRules;

/* Fills in all but the slices, the share ahead and the demands. Labels that are alike
 * must have one address. `load` is the profile on which failures may depend, or NULL. */
void site_record_build(SiteRecord *record, const History *history, RecordRules rules,
                       const WeekProfile *load);
void site_record_clear(SiteRecord *record);

/* Tells its outages the site's place among the scored sites. */
void site_record_set_place(SiteRecord *record, guint place);

/* Moves its outages to the end of those of all sites, so that they are not held twice. */
void site_record_pool_outages(SiteRecord *record, GArray *pool);

/* The outages of some sites, in one new array. `members` are places in `records`. */
GArray *site_records_outages(const SiteRecord *records, const OutagePart *pool,
                             const guint *members, size_t count);
