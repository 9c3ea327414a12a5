/* The one result that every format renders, so that their figures can't differ. */
#pragma once

#include "core/figures.h"
#include "db/fits.h"

/* NaN where it can't be estimated. `mean` and `loss` are per hour for a volume. */
typedef struct {
    double mean;
    double loss;
    double loss_fraction;
    double lost;
} MetricScore;

typedef struct {
    const Figures *fit;
    MetricScore *metrics; /* one for each of the result's metrics */
    const char **groups;  /* of a site: one for each of the result's group names; NULL for none */
} Score;

typedef struct {
    FitSummary summary;
    NetworkChecks checks;
    Zone *zone;
    Metrics *metrics;
    Notices *warnings;
    GPtrArray *group_names;
    GArray *figures; /* of Figures, into which the scores point */
    Score network;
    GArray *sites;      /* of Score, worst first */
    GArray *breakdowns; /* of Score: causes, severities, then groups by column; each worst first */
    GStringChunk *texts;
} Result;

MUST_CHECK Result *result_build(Db *db, GError **error);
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

/* Straight from the hours, so that it keeps its digits when it is tiny. */
double score_unavailability(const Score *score);
