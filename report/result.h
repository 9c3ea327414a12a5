/* The one result that every format renders, so that their figures can't differ. */
#pragma once

#include "db/fits.h"

/* NaN where it can't be estimated. `mean` and `loss` are per hour for a volume. */
typedef struct {
    double mean;
    double loss;
    double loss_fraction;
    double lost;
} MetricScore;

typedef struct {
    SiteId site;
    const char *name;
    Reliability reliability;
    MetricScore *metrics; /* one for each of the result's metrics */
    const char **groups;  /* one for each of the result's group names; NULL for none */
} Score;

typedef struct {
    FitSummary summary;
    Zone *zone;
    Metrics *metrics;
    int lead_metric; /* by whose loss the sites are ranked; -1 with no metrics */
    Notices *warnings;
    GPtrArray *group_names;
    Score network;
    GArray *sites; /* of Score, worst first */
    GStringChunk *texts;
} Result;

MUST_CHECK Result *result_build(Db *db, GError **error);
void result_free(Result *result);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Result, result_free)

static inline const Score *result_site(const Result *result, guint index) {
    return &g_array_index(result->sites, Score, index);
}

static inline double result_window_hours(const Result *result) {
    return to_hours(span_length(result->summary.window));
}

/* Straight from the hours, so that it keeps its digits when it is tiny. */
double score_unavailability(const Score *score);
