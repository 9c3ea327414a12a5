/* Metrics, and the series that there are of them: one for each site, cell and metric. */
#pragma once

#include "core/metric.h"
#include "core/records.h"
#include "db/database.h"

typedef int64_t MetricId;

/* `declared_by` names the source that declared the metric, or is NULL for a guess. A guess gives
 * way to what is stored, and `metric` is changed to match. Two sources may not disagree. */
MUST_CHECK bool db_metric_intern(Db *db, Metric *metric, const char *declared_by, MetricId *id,
                                 GError **error);

/* The metrics that have samples, in the order in which they first came. */
MUST_CHECK bool db_metrics_read(Db *db, Metrics *metrics, GError **error);

MUST_CHECK bool db_series_intern(Db *db, SiteId site, const char *cell, MetricId metric,
                                 SeriesId *series, GError **error);

typedef struct {
    SeriesId id;
    const char *metric;
    const char *cell;
    Instant first;
    Instant last;
} Series;

/* Replaces the array's content with a site's series that have samples, in the order of cells. */
MUST_CHECK bool db_series_read(Db *db, SiteId site, GArray *series, GStringChunk *texts,
                               GError **error);
