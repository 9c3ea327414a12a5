/* Half-open stretches of time, and sets of them. */
#pragma once

#include "core/instant.h"

typedef struct {
    Instant start;
    Instant end;
} Span;

#define SPAN_ALL ((Span){INSTANT_DAWN, INSTANT_FOREVER})
/* Empty, and the identity of span_hull. */
#define SPAN_NONE ((Span){INSTANT_FOREVER, INSTANT_DAWN})

static inline Seconds span_length(Span span) {
    return MAX(0, span.end - span.start);
}

static inline Span span_clip(Span span, Span bounds) {
    return (Span){MAX(span.start, bounds.start), MIN(span.end, bounds.end)};
}

static inline Span span_hull(Span a, Span b) {
    return (Span){MIN(a.start, b.start), MAX(a.end, b.end)};
}

static inline bool span_holds(Span span, Instant time) {
    return span.start <= time && time < span.end;
}

/* An array of Span. Add in any order, then normalise before asking anything. */
typedef GArray SpanSet;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SpanSet, g_array_unref)

SpanSet *span_set_new(void);
void span_set_add(SpanSet *set, Span span);
void span_set_add_all(SpanSet *set, const SpanSet *more);

/* Sorts the spans and joins those that overlap or touch. */
void span_set_normalise(SpanSet *set);

static inline Span span_set_at(const SpanSet *set, guint index) {
    return g_array_index(set, Span, index);
}

/* How much of `span` lies in the set. */
Seconds span_set_overlap(const SpanSet *set, Span span);

/* Whether all of `span` lies in the set. A span of no length is the instant at its start. */
bool span_set_covers(const SpanSet *set, Span span);

/* Adds to `rest` the parts of `span` that lie outside the set. */
void span_set_cut(const SpanSet *set, Span span, SpanSet *rest);

/* The length of what `span` adds to spans that began no later and end by `reach`, which moves on.
 */
static inline Seconds span_extend(Instant *reach, Span span) {
    const Seconds added = span_length((Span){MAX(span.start, *reach), span.end});
    *reach = MAX(*reach, span.end);
    return added;
}

/* A set that many ask about, with running totals, so that an answer needs no walk along it. */
typedef struct {
    SpanSet *set;
    Seconds *totals; /* of the spans before each one, and then of all */
} SpanIndex;

/* Takes over the set, and normalises it. */
SpanIndex span_index_new(SpanSet *set);
void span_index_clear(SpanIndex *index);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SpanIndex, span_index_clear)

/* As span_set_overlap. */
Seconds span_index_overlap(const SpanIndex *index, Span span);

/* The place of the first span that ends after `time`; the set's length if there is none. */
guint span_set_first_after(const SpanSet *set, Instant time);

/* For sorting and searching an array of Instant. */
int compare_instants(gconstpointer left, gconstpointer right);
