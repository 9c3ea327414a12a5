/* A site's traffic on an even grid of slots, in which a missing sample shows, and what was to be
 * expected in each. darkness.h and expectation.h fill in the latter. */
#pragma once

#include "core/week.h"
#include "fit/input/site_traffic.h"

/* Less says nothing of what is usual. */
#define SHORTEST_BASELINE (3 * DAY)

typedef enum {
    SLOT_SAMPLED = 1,
    SLOT_COARSE = 2,    /* under a sample that is too long to show an outage */
    SLOT_OUTSIDE = 4,   /* that, or before the site's first traffic or after its last */
    SLOT_DISTURBED = 8, /* touched by a ticket or planned work */
    SLOT_SILENT = 16,   /* in or beside darkness that neither habit nor chance explains */
    SLOT_CROWDED = 32,  /* touched by two outages' tickets, or by planned work */
} SlotFlag;

typedef struct {
    Instant start;
    Seconds step;   /* 15, 30 or 60 minutes */
    guint count;    /* 0 if the samples are too few or too long */
    double *values; /* summed over the cells; a missing sample adds nothing */
    uint8_t *flags;
    uint8_t *hours;  /* of the local week */
    bool is_counter; /* the values are the cells' availability, weighted by their traffic */
    bool is_lit_before;
    bool is_lit_after;
    double idle_chance[HOURS_PER_WEEK]; /* that a slot is dark while all is well */
    WeekProfile usual;
    double *levels; /* for each day: the traffic around it, over the usual */
} Trace;

/* Of the timelines of the metric at `lead`, which may be -1, unless the cells' own counters cover
 * the site. */
Trace trace_new(const SiteTraffic *traffic, int lead, const GArray *lines, Span range,
                const Zone *zone);
void trace_clear(Trace *trace);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Trace, trace_clear)

typedef struct {
    guint first;
    guint end;
} Slots;

/* Those that the span touches. */
Slots trace_slots(const Trace *trace, Span span);
void trace_mark(const Trace *trace, Slots slots, SlotFlag flag);
void trace_mark_all(const Trace *trace, const SpanSet *spans, SlotFlag flag);

static inline Span trace_span(const Trace *trace, Slots slots) {
    return (Span){trace->start + slots.first * trace->step, trace->start + slots.end * trace->step};
}

static inline Span trace_slot_span(const Trace *trace, guint slot) {
    return trace_span(trace, (Slots){slot, slot + 1});
}

static inline guint trace_slots_in(const Trace *trace, Seconds length) {
    return (guint)(length / trace->step);
}

static inline bool trace_has(const Trace *trace, guint slot, unsigned flags) {
    return (trace->flags[slot] & flags) != 0;
}

static inline bool trace_is_dark(const Trace *trace, guint slot) {
    return trace->values[slot] <= 0;
}

static inline double trace_expected(const Trace *trace, guint slot) {
    return trace->usual.hours[trace->hours[slot]] *
           trace->levels[slot / trace_slots_in(trace, DAY)];
}

/* Whether an outage would show in the slot: a site that is often idle then can hide one. */
static inline bool trace_can_tell(const Trace *trace, guint slot) {
    return !trace_has(trace, slot, SLOT_OUTSIDE) && trace->idle_chance[trace->hours[slot]] < 0.25 &&
           trace_expected(trace, slot) > 0;
}
