/* The state of one fit, shared by the driver's files. */
#pragma once

#include "db/fits.h"
#include "db/imports.h"
#include "db/sites.h"
#include "fit/demand.h"
#include "fit/findings.h"
#include "fit/fit.h"

typedef struct {
    Db *db;
    const FitSettings *settings;
    ImportSummary imports;
    FitSummary summary;
    GArray *sites; /* of Site */
    GStringChunk *names;
    Metrics *metrics;
    guint traffic_metrics; /* how many of them come from traffic; `users` may be from the list */
    SpanSet *common_maintenance;
    DemandReader *demand;
    Findings findings;
    Notices *warnings;
    Totals network;
    int64_t scored_sites;
} Job;

/* Sets the summary's window and count of tickets, and warns where the data don't cover it. */
MUST_CHECK bool job_choose_window(Job *job, GError **error);

/* Fits and stores one site, unless it is not to be scored. */
MUST_CHECK bool job_fit_site(Job *job, const Site *site, GError **error);
