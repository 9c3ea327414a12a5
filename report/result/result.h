/* The one result that every format renders, so that their figures can't differ. */
#pragma once

#include "core/figures.h"
#include "db/fits.h"
#include "report/answer/answer.h"
#include "report/result/service_figures.h"
#include "report/score/calendar.h"
#include "report/score/outage_list.h"

typedef struct {
    char *metric;
    double amount; /* for a unit lost: a GB, or a user-hour */
} Price;

typedef struct {
    const char *title;
    double target;  /* a share; NaN for none */
    GArray *prices; /* of Price; may be NULL */
    const char *currency;
    guint threads;
} ReportSettings;

/* NaN where it can't be estimated. `mean` and `loss` are per hour for a volume. */
typedef struct {
    double mean;
    double loss;
    double loss_fraction;
    double lost;
} MetricScore;

/* How a site fails on its own, and what the network loses while it is down. */
typedef struct {
    double mtbf_hours;
    double mttr_hours;
    double sites;    /* without service, itself included */
    double *metrics; /* one for each metric */
} Stake;

typedef struct {
    const Figures *fit;
    MetricScore *metrics; /* one for each of the result's metrics */
    double target;
    double money; /* what was lost, at the given prices */

    /* The rest is of sites only. */
    const char **groups; /* one for each of the result's group names; NULL for none */
    const char *target_text;
    GArray *downtime; /* of Downtime */
    Stake stake;
    OwnRecord own; /* these two only where the result has a service */
    SiteService service;
    double peak;                    /* of its profile in the lead metric */
    uint8_t sketch[HOURS_PER_WEEK]; /* that profile, in percent of the peak */
} Score;

typedef enum { ACTION_HALVE_REPAIR, ACTION_DUPLICATE, ACTION_REMOVE_CAUSE, ACTION_COUNT } Action;

typedef struct {
    Action action;
    const char *name;      /* of the site or the cause */
    double saving;         /* what it is ranked by: the lead metric's, or else the downtime's */
    double downtime_saved; /* in hours per hour, over all sites */
    double *saved;         /* of the loss of each metric */
} Improvement;

/* A model's section of the config file. */
typedef struct {
    const char *name;
    const char *model;
    ModelAnswer *answer; /* NULL if it could not be evaluated */
    const char *failure; /* and then why */
} Scenario;

typedef struct Backhaul Backhaul;

typedef struct {
    const ReportSettings *settings;
    FitSummary summary;
    NetworkChecks checks;
    Zone *zone;
    Metrics *metrics;
    double *prices; /* one for each metric; NaN for none */
    Notices *warnings;
    GPtrArray *group_names;
    GArray *figures; /* of Figures, into which the scores point */
    Score network;
    GArray *sites;      /* of Score, worst first */
    GArray *breakdowns; /* of Score: causes, severities, then groups by column; each worst first */
    Headline headline;
    Headline previous;
    Headline without_major_days;
    Calendar calendar;
    OutageList costliest;
    OutageList open;
    Backhaul *backhaul;      /* NULL with no links */
    NetworkService *service; /* NULL with no links, no gateway or no tickets */
    GArray *scenarios;       /* of Scenario */
    GArray *improvements;    /* of Improvement */
    double expected_cost;    /* per hour ahead: the whole of which they save a share */
    GArray *files;           /* of FileRecord */
    GStringChunk *texts;
} Result;

/* The settings must outlive the result, and the caller holds a transaction. Reading gives the plain
 * scores; building adds service, targets, improvements and verdicts. */
MUST_CHECK Result *result_read(Db *db, const ReportSettings *settings, GError **error);
MUST_CHECK Result *result_build(Db *db, const ReportSettings *settings, GError **error);
/* Takes over the answer. With none, `failure` says why, and becomes a warning. */
void result_add_scenario(Result *result, Scenario scenario);
void result_free(Result *result);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Result, result_free)

static inline const Score *result_site(const Result *result, guint index) {
    return &g_array_index(result->sites, Score, index);
}

static inline const Score *result_breakdown(const Result *result, guint index) {
    return &g_array_index(result->breakdowns, Score, index);
}

/* The end of the breakdowns from `first` on that are of one kind and column. */
guint result_breakdown_end(const Result *result, guint first);

/* The metric that ranks the sites; NULL with no metrics. */
static inline const Metric *result_lead(const Result *result) {
    const int lead = result->summary.lead_metric;
    return lead >= 0 ? metrics_at(result->metrics, (guint)lead) : NULL;
}

static inline double result_window_hours(const Result *result) {
    return to_hours(span_length(result->summary.window));
}

static inline const Downtime *score_piece(const Score *site, guint index) {
    return &g_array_index(site->downtime, Downtime, index);
}

/* Straight from the hours, so that it keeps its digits when it is tiny. */
double score_unavailability(const Score *score);

/* What was lost of the lead metric or, with no metrics, the hours of downtime. */
double score_cost(const Result *result, const Score *score);
