/* All that is settled about a traffic file before its rows load: what each value column holds. */
#pragma once

#include "db/series.h"
#include "ingest/rows/rows.h"
#include "ingest/traffic/running_total.h"

typedef struct {
    MetricId metric;
    const char *name; /* of the metric */
    const char *site; /* in a wide file; else NULL */
    bool is_counter;  /* its readings are of an instant, and so are never moved */
    Trend *trend;     /* NULL where the metric's kind is not in doubt */
} TrafficColumn;

typedef struct {
    size_t count;
    TrafficColumn *columns; /* one for each of the load's value columns */
    Trend *trends;          /* one for each metric */
    GStringChunk *names;
    Seconds interval; /* see interval.h */
} TrafficPlan;

/* Registers the metrics. The plan must be cleared even if this fails. */
MUST_CHECK bool traffic_plan_make(Load *load, TrafficPlan *plan, GError **error);
void traffic_plan_clear(TrafficPlan *plan);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TrafficPlan, traffic_plan_clear)

/* Once all samples are stored: warns of guessed metrics that turned out to be running totals. */
void traffic_plan_warn_of_counters(const Load *load, const TrafficPlan *plan);
