#include "core/span.h"

SpanSet *span_set_new(void) {
    return g_array_new(FALSE, FALSE, sizeof(Span));
}

void span_set_add(SpanSet *set, Span span) {
    if (span.start < span.end) {
        g_array_append_val(set, span);
    }
}

void span_set_add_all(SpanSet *set, const SpanSet *more) {
    g_array_append_vals(set, more->data, more->len);
}

int compare_instants(gconstpointer left, gconstpointer right) {
    const Instant *a = left;
    const Instant *b = right;
    return (*a > *b) - (*a < *b);
}

static int compare_starts(gconstpointer left, gconstpointer right) {
    const Span *a = left;
    const Span *b = right;
    return (a->start > b->start) - (a->start < b->start);
}

void span_set_normalise(SpanSet *set) {
    g_array_sort(set, compare_starts);
    guint kept = 0;
    for (guint i = 0; i < set->len; i++) {
        const Span span = span_set_at(set, i);
        if (kept > 0 && span.start <= span_set_at(set, kept - 1).end) {
            g_array_index(set, Span, kept - 1) = span_hull(span_set_at(set, kept - 1), span);
        } else {
            g_array_index(set, Span, kept++) = span;
        }
    }
    g_array_set_size(set, kept);
}

guint span_set_first_after(const SpanSet *set, Instant time) {
    guint low = 0;
    guint high = set->len;
    while (low < high) {
        const guint middle = low + (high - low) / 2;
        if (span_set_at(set, middle).end > time) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    return low;
}

Seconds span_set_overlap(const SpanSet *set, Span span) {
    Seconds total = 0;
    for (guint i = span_set_first_after(set, span.start);
         i < set->len && span_set_at(set, i).start < span.end; i++) {
        total += span_length(span_clip(span_set_at(set, i), span));
    }
    return total;
}

bool span_set_covers(const SpanSet *set, Span span) {
    const guint i = span_set_first_after(set, span.start);
    return i < set->len && span_set_at(set, i).start <= span.start &&
           span.end <= span_set_at(set, i).end;
}

void span_set_cut(const SpanSet *set, Span span, SpanSet *rest) {
    for (guint i = span_set_first_after(set, span.start);
         i < set->len && span_set_at(set, i).start < span.end; i++) {
        span_set_add(rest, (Span){span.start, span_set_at(set, i).start});
        span.start = span_set_at(set, i).end;
    }
    span_set_add(rest, span);
}

SpanIndex span_index_new(SpanSet *set) {
    span_set_normalise(set);
    const SpanIndex index = {set, g_new0(Seconds, set->len + 1)};
    for (guint i = 0; i < set->len; i++) {
        index.totals[i + 1] = index.totals[i] + span_length(span_set_at(set, i));
    }
    return index;
}

void span_index_clear(SpanIndex *index) {
    g_clear_pointer(&index->set, g_array_unref);
    g_clear_pointer(&index->totals, g_free);
}

static Seconds total_before(const SpanIndex *index, Instant time) {
    const guint i = span_set_first_after(index->set, time);
    return index->totals[i] +
           (i < index->set->len ? span_length((Span){span_set_at(index->set, i).start, time}) : 0);
}

Seconds span_index_overlap(const SpanIndex *index, Span span) {
    return MAX(0, total_before(index, span.end) - total_before(index, span.start));
}
