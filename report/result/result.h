/* The one result that every format renders, so that their figures can't differ. */
#pragma once

#include "db/fits.h"
#include "report/answer/comparison.h"
#include "report/result/backhaul.h"
#include "report/result/calendar.h"
#include "report/result/incidents.h"
#include "report/result/outage_list.h"
#include "report/result/score.h"
#include "report/result/toll.h"
#include "report/result/witness.h"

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
    ContractTerms terms;
} ReportSettings;

typedef enum { ACTION_HALVE_REPAIR, ACTION_DUPLICATE, ACTION_REMOVE_CAUSE, ACTION_COUNT } Action;

extern const char *const ACTION_NAMES[ACTION_COUNT];

typedef struct {
    Action action;
    const char *name;      /* of the site or the cause */
    double saving;         /* what it is ranked by: the lead metric's, or else the downtime's */
    double downtime_saved; /* in hours per hour, over all sites */
    double *saved;         /* of the loss of each metric */
} Improvement;

/* A model's or a comparison's section of the config file. */
typedef struct {
    const char *name;
    const char *model;
    ModelAnswer *answer; /* NULL if it could not be evaluated */
    const char *failure; /* and then why */
} Scenario;

static inline bool scenario_is_comparison(const Scenario *scenario) {
    return g_str_equal(scenario->model, COMPARISON_MODEL);
}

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
    GArray *breakdowns; /* of Score: by kind and column, and then worst first */
    Headline headline;
    Headline previous;
    Headline without_major_days;
    Calendar calendar;
    OutageList costliest;
    OutageList open;
    bool has_symptoms; /* some downtime was not its site's own */
    Contract contract;
    IncidentList incidents;
    LastDay last_day;
    Story story;
    Backhaul *backhaul;      /* NULL with no links */
    NetworkService *service; /* NULL with no links, no gateway or no tickets */
    Witness *witness;        /* NULL with no traffic */
    GArray *scenarios;       /* of Scenario */
    GArray *improvements;    /* of Improvement */
    double expected_cost;    /* per hour ahead: the whole of which they save a share */
    GArray *readings;        /* of RoleReading */
    GArray *files;           /* of FileRecord */
    GStringChunk *texts;
} Result;

/* Empty; report/score/build.h fills it. */
Result *result_new(const ReportSettings *settings);
void result_free(Result *result);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Result, result_free)

static inline const Score *result_site(const Result *result, guint index) {
    return &g_array_index(result->sites, Score, index);
}

static inline SiteOutage *result_outage(const Result *result, OutagePlace place) {
    return &result_site(result, place.site)->outages[place.outage];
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

/* Whether availability is known: there are tickets, and time outside planned work. */
static inline bool result_is_scored(const Result *result) {
    return !isnan(result->network.fit->reliability.availability);
}

/* Whether any outage in the window took less than a whole site. */
static inline bool result_has_depths(const Result *result) {
    return reliability_is_partial(&result->network.fit->reliability);
}

/* Whether the contract has any rule by which its figures may differ from the plain ones. */
static inline bool result_has_terms(const Result *result) {
    return result->contract.rules->len > 0;
}

/* The share of the window for which a site was in service. */
static inline double result_share_in_service(const Result *result, const Score *site) {
    return site->fit->reliability.service_hours / result_window_hours(result);
}

/* The same for the horizon. */
static inline double result_share_ahead(const Result *result, const Score *site) {
    const Instant end = result->summary.window.end;
    const Span ahead = {end, end + result->summary.horizon};
    return (double)span_length(span_clip(site->in_service, ahead)) / (double)span_length(ahead);
}

/* What was lost of the lead metric or, with no metrics, the hours of downtime. */
double result_cost(const Result *result, const Score *score);

guint result_sites_missing_target(const Result *result);

/* An array of Score: the network, the groups and the sites, which are those that have months. */
GPtrArray *result_parties(const Result *result);

/* A new array with a NaN for each metric. */
double *result_new_unknowns(const Result *result);

/* What these amounts lost are worth, one for each metric; NaN if none has a price. */
double result_money(const Result *result, const double *lost);
double result_headline_money(const Result *result, const Headline *headline);
