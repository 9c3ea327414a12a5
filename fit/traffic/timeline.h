/* One cell's samples of one metric, each with its length. */
#pragma once

#include "core/metric.h"
#include "core/records.h"

typedef struct {
    GArray *samples; /* of Sample, in order of time */
    GArray *lengths; /* of Seconds */
    MetricKind kind;
} Timeline;

/* Shares `samples`. `stated` is as for sampling_lengths, or NULL. A counter's readings become the
 * volumes between them. */
Timeline timeline_new(GArray *samples, const GArray *stated, MetricKind kind);
Timeline timeline_empty(MetricKind kind);
void timeline_clear(Timeline *timeline);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Timeline, timeline_clear)

void timeline_append(Timeline *timeline, Span span, double value);

static inline Span timeline_span(const Timeline *timeline, guint index) {
    const Instant start = g_array_index(timeline->samples, Sample, index).time;
    return (Span){start, start + g_array_index(timeline->lengths, Seconds, index)};
}

static inline double timeline_value(const Timeline *timeline, guint index) {
    return g_array_index(timeline->samples, Sample, index).value;
}
