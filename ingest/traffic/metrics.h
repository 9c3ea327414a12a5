/* The metrics of a traffic file's value columns, as the database has them. */
#pragma once

#include "db/series.h"
#include "ingest/rows/intake.h"
#include "ingest/rows/rows.h"
#include "ingest/traffic/running_total.h"

typedef struct {
    MetricId metric;
    const char *name;  /* of the metric */
    ValueColumn value; /* with the unit of the metric */
    const char *site;  /* in a wide file; else NULL */
    bool is_counter;   /* its readings are of an instant, and so are never moved */
    bool is_spare;     /* a bad cell in it is a missing sample, and costs no row */
    Climbs *climbs;    /* NULL where the metric's kind is not in doubt */
} TrafficColumn;

typedef struct {
    size_t count;
    TrafficColumn *columns; /* one for each of the plan's value columns */
    Climbs *climbs;         /* one for each metric */
    GStringChunk *names;
    Seconds interval; /* see interval.h */
} FileMetrics;

/* Registers the metrics. They must be cleared even if this fails. */
MUST_CHECK bool file_metrics_make(const FilePlan *plan, Rows *rows, Intake *intake,
                                  FileMetrics *metrics, GError **error);
void file_metrics_clear(FileMetrics *metrics);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(FileMetrics, file_metrics_clear)

/* Once all samples are stored: warns of guessed metrics that turned out to be running totals. */
void file_metrics_warn_of_counters(const FileMetrics *metrics, Intake *intake);
