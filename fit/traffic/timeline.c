#include "fit/traffic/timeline.h"

#include "fit/traffic/counter.h"
#include "fit/traffic/sampling.h"

Timeline timeline_new(GArray *samples, const GArray *stated, MetricKind kind) {
    const bool is_counter = kind == METRIC_COUNTER;
    const Timeline timeline = {is_counter ? g_array_copy(samples) : g_array_ref(samples),
                               g_array_sized_new(FALSE, FALSE, sizeof(Seconds), samples->len),
                               is_counter ? METRIC_VOLUME : kind};
    Sample *own = (Sample *)timeline.samples->data;
    Seconds *lengths = (Seconds *)g_array_set_size(timeline.lengths, samples->len)->data;
    sampling_lengths(own, stated != NULL && !is_counter ? (const Seconds *)stated->data : NULL,
                     samples->len, lengths);
    if (is_counter) {
        const guint count = (guint)counter_to_volumes(own, lengths, samples->len);
        g_array_set_size(timeline.samples, count);
        g_array_set_size(timeline.lengths, count);
    }
    return timeline;
}

Timeline timeline_empty(MetricKind kind) {
    return (Timeline){g_array_new(FALSE, FALSE, sizeof(Sample)),
                      g_array_new(FALSE, FALSE, sizeof(Seconds)), kind};
}

void timeline_clear(Timeline *timeline) {
    g_clear_pointer(&timeline->samples, g_array_unref);
    g_clear_pointer(&timeline->lengths, g_array_unref);
}

void timeline_append(Timeline *timeline, Span span, double value) {
    const Sample sample = {span.start, value};
    const Seconds length = span_length(span);
    g_array_append_val(timeline->samples, sample);
    g_array_append_val(timeline->lengths, length);
}
