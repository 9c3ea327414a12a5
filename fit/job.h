/* The state of one fit, shared by the driver's files. Tasks on other threads only read it. */
#pragma once

#include "core/headline.h"
#include "core/work_queue.h"
#include "db/fits.h"
#include "db/imports.h"
#include "db/sites.h"
#include "fit/fit.h"
#include "fit/scopes/scope.h"
#include "fit/sites/findings.h"
#include "fit/traffic/hourly.h"

/* Sites and groups are tested for periodicity on their latest weeks, and the network on more. */
enum { SITE_WEEKS = 16, NETWORK_WEEKS = 104, SITE_POINTS = 10, NETWORK_POINTS = 60 };

/* A set of sites: the network, or those with one value in a column of the site list. */
typedef struct {
    const char *column;
    const char *name;
    GArray *members; /* of guint: places among the scored sites */
    Hourly *traffic; /* one for each metric */
    Dispersion dispersion;
} SiteSet;

typedef struct {
    Db *db;
    const FitSettings *settings;
    WorkQueue *queue;
    ImportSummary imports;
    FitSummary summary;
    bool is_end_chosen; /* by the user, and not by the data */
    Seconds resolution;
    Instant arrivals_end; /* the window's end, less the days that late repairs alone added */
    Instant backtest_cut;
    Instant tickets_end;
    Instant traffic_end;
    Span profile_range;
    Span traffic_hours; /* the local hours on which traffic is laid out */
    GArray *sites;      /* of Site */
    GStringChunk *texts;
    Metrics *metrics;
    guint traffic_metrics; /* how many of them come from traffic; `users` may be from the list */
    SpanSet *common_maintenance;
    GHashTable *labels;       /* each spelling of a cause or severity, to the one that is shown */
    GHashTable *label_keys;   /* the same by key */
    GPtrArray *sets;          /* of SiteSet; the network is the first */
    GHashTable *sets_of_site; /* by SiteId, arrays of its groups */
    GArray *records;          /* of SiteRecord, one for each scored site */
    GArray *figures;          /* of Figures: the scored sites, then the sets, then the labels */
    NetworkChecks checks;
    Headline previous;
    GArray *ticket_starts;  /* of Instant, in order */
    GArray *carried_starts; /* of the tickets that ran on into the window */
    Findings findings;
    Notices *warnings;
} Job;

static inline Figures *job_figures(const Job *job, guint index) {
    return &g_array_index(job->figures, Figures, index);
}

static inline const SiteRecord *job_records(const Job *job) {
    return (const SiteRecord *)job->records->data;
}

/* The steps of a fit, in order. */
MUST_CHECK bool job_choose_window(Job *job, GError **error);
MUST_CHECK bool job_make_sets(Job *job, GError **error);
MUST_CHECK bool job_fit_sites(Job *job, GError **error);
/* Drops the previous period if the sites' tickets show that the exports don't cover it. */
MUST_CHECK bool job_confirm_previous(Job *job, GError **error);
/* `all` holds the parts of every scored site. */
MUST_CHECK bool job_fit_scopes(Job *job, OutageParts all, GError **error);
void job_look_ahead(Job *job, OutageParts all);

/* As many local days again, if the tickets reach over them; else empty. */
Span job_previous_window(const Job *job);
/* Is there a source of tickets that the previous period lacks? */
MUST_CHECK bool job_find_late_source(Job *job, bool *is_found, GError **error);

/* `data_end` is where the tickets stop starting. */
MUST_CHECK bool job_warn_of_quiet_sources(Job *job, Instant data_end, Instant traffic_end,
                                          GError **error);

/* Adds a scored site and its traffic to the network and its groups. */
void job_join_sets(Job *job, SiteId site, const Hourly *traffic, const SiteDemand *demands);
void job_free_sets(Job *job);

/* Widens `reach` to the start of a site's first sample and the end of its last. Unless `is_exact`,
 * a last sample that starts within the reach is taken to end there too, and is not read. */
MUST_CHECK bool job_traffic_reach(Job *job, SiteId site, bool is_exact, Span *reach,
                                  GError **error);

typedef struct {
    GArray *cells; /* of CellSamples */
    size_t sample_count;
    bool is_partial; /* there are samples outside what was read */
    bool has_cells_and_total;
} SiteTraffic;

/* Reads at least `range`. `traffic` must be cleared even if this fails. */
MUST_CHECK bool job_read_traffic(Job *job, SiteId site, Span range, SiteTraffic *traffic,
                                 GError **error);
void site_traffic_clear(SiteTraffic *traffic);
