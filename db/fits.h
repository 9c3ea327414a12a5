/* The results of the last fit. */
#pragma once

#include "core/metric.h"
#include "core/notice.h"
#include "core/records.h"
#include "core/week.h"
#include "db/database.h"

typedef struct {
    Span window;
    char timezone[64];
    Seconds merge_gap;
    Seconds horizon;
    int lead_metric; /* ranks the sites, and is the load on which failures may depend; or -1 */
    ImportId last_import;
    int64_t tickets;
    int64_t rejected_rows;
} FitSummary;

MUST_CHECK bool db_fit_clear(Db *db, GError **error);
MUST_CHECK bool db_fit_write(Db *db, const FitSummary *summary, const Metrics *metrics,
                             const Notices *warnings, GError **error);
MUST_CHECK bool db_fit_summary_read(Db *db, FitSummary *summary, bool *is_found, GError **error);
/* Fails if there has been no fit. Serious warnings come first. */
MUST_CHECK bool db_fit_read(Db *db, FitSummary *summary, Metrics *metrics, Notices *warnings,
                            GError **error);

MUST_CHECK bool db_profile_write(Db *db, SiteId site, const char *metric,
                                 const WeekProfile *profile, GError **error);
MUST_CHECK bool db_profile_read(Db *db, SiteId site, const char *metric, WeekProfile *profile,
                                bool *is_found, GError **error);
