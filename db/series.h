/* Metrics, and the series that there are of them: one for each site, cell and metric. */
#pragma once

#include "core/metric.h"
#include "core/records.h"
#include "db/database.h"

typedef int64_t MetricId;

typedef struct {
    bool is_found;
    bool is_of_format_1; /* and in no file since */
    MetricKind kind;
    char *unit;
    char *declared_by; /* a source; NULL for a guess */
} StoredMetric;

/* `stored` must be cleared even if this fails. */
MUST_CHECK bool db_metric_find(Db *db, const char *name, StoredMetric *stored, GError **error);
void stored_metric_clear(StoredMetric *stored);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(StoredMetric, stored_metric_clear)

/* `declared_by` names the source that declared the metric, or is NULL for a guess. A guess gives
 * way to what is stored, and `metric` is changed to match. Two sources may not disagree. `place`
 * is the metric's among those of its file. */
MUST_CHECK bool db_metric_intern(Db *db, Metric *metric, size_t place, const char *declared_by,
                                 MetricId *id, GError **error);

/* Takes a metric that format 1 guessed out of the reports, and keeps its samples. */
MUST_CHECK bool db_metric_retire(Db *db, const char *name, GError **error);

typedef enum { METRICS_OF_TRAFFIC, METRICS_ALL } MetricScope;

/* The metrics that have samples, in the order of their files' columns. */
MUST_CHECK bool db_metrics_read(Db *db, MetricScope scope, Metrics *metrics, GError **error);

MUST_CHECK bool db_series_intern(Db *db, SiteId site, const char *cell, MetricId metric,
                                 SeriesId *series, GError **error);

typedef struct {
    SeriesId id;
    const char *metric;
    const char *cell;
    Instant first;
    Instant last;
    MetricKind kind;
    const char *unit;
} Series;

/* Replaces the array's content with a site's series that have samples, in the order of cells. */
MUST_CHECK bool db_series_read(Db *db, SiteId site, GArray *series, GStringChunk *texts,
                               GError **error);

/* Whether any block whose week starts in the span has a sample above 0. */
MUST_CHECK bool db_series_is_lit(Db *db, SeriesId series, Span weeks, bool *is_lit, GError **error);
