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

/* Reads KIND or KIND:UNIT. Without a unit, the one that the name suggests is taken. */
MUST_CHECK bool metric_declare(const char *name, const char *declaration, Metric *metric);

/* Guesses from a header's words. Returns true instead where the header declares the metric, as
 * in "load [level:erlang]". */
bool metric_from_header(const char *header, Metric *metric);

/* Whether the header has a word that metrics' names have and sites' names seldom do. */
bool metric_is_named_in(const char *header);

/* The shortest header that metric_from_header reads back as this metric. */
char *metric_header(const Metric *metric);
