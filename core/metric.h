/* What a traffic column measures. */
#pragma once

#include "core/unit.h"

typedef struct {
    char *name;
    MetricKind kind;
    char *unit; /* empty when not known */
} Metric;

/* An array of Metric, which owns their text. */
typedef GArray Metrics;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Metrics, g_array_unref)

Metrics *metrics_new(void);
void metrics_add(Metrics *metrics, const char *name, MetricKind kind, const char *unit);
/* The place of the metric with that name, or -1. */
int metrics_find(const Metrics *metrics, const char *name);

static inline const Metric *metrics_at(const Metrics *metrics, guint index) {
    return &g_array_index(metrics, Metric, index);
}

/* Whether its mean and loss are amounts per hour. */
static inline bool metric_is_amount(const Metric *metric) {
    return metric->kind != METRIC_LEVEL;
}

void metric_clear(Metric *metric);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Metric, metric_clear)

const char *metric_kind_name(MetricKind kind);
MUST_CHECK bool metric_kind_parse(const char *name, MetricKind *kind);

static inline bool metric_kind_is_traffic(MetricKind kind) {
    return kind <= METRIC_COUNTER;
}

/* Whether it tells when a cell was in service. Its unit is then % or one of time. */
static inline bool metric_kind_is_evidence(MetricKind kind) {
    return kind == METRIC_AVAILABILITY || kind == METRIC_DOWNTIME;
}

/* Reads KIND or KIND:UNIT. Without a unit, the one that the name suggests is taken. `metric` must
 * be cleared even if this fails. */
MUST_CHECK bool metric_declare(const char *name, const char *declaration, Metric *metric);

/* Whether the column's metric is among `declared`, or its header declares it, as in
 * "load [level:erlang]". If not, only the name of `metric` means anything. */
bool metric_declared_in(const char *header, const Metrics *declared, Metric *metric);

/* From the header's words, and the unit that its cells show, which may be NULL. With `is_traffic`
 * even an availability is taken as a level. */
Metric metric_guess(const char *header, const Unit *shown, bool is_traffic);

/* The shortest header that is read back as this metric. */
char *metric_header(const Metric *metric);

/* The place of the metric that is fittest to lead a report, among those in `unit` unless that is
 * NULL: data before users, a total before its parts, and else the first. -1 if there is none. */
int metrics_find_lead(const Metrics *metrics, const char *unit);
