#include "fit/traffic/sleep.h"

#include "core/week.h"

enum { FEWEST_NIGHTS = 3, FEWEST_HOURS_AWAKE = 8 };

#define LONGEST_SLEEP ((HOURS_PER_DAY - FEWEST_HOURS_AWAKE) * HOUR)
/* Unless its availability says so. One hour a day is more like a fault in collecting. */
#define SHORTEST_SLEEP (2 * HOUR)
/* Shorter samples could make millions of zeros. */
#define SHORTEST_ZERO (15 * MINUTE)

/* Empty if it is too long for sleep. */
static Span gap_after(const Timeline *cell, guint index) {
    const Span gap = {timeline_span(cell, index).end, timeline_span(cell, index + 1).start};
    return span_length(gap) <= LONGEST_SLEEP ? gap : SPAN_NONE;
}

bool sleep_is_possible(const Timeline *cell) {
    int gaps = 0;
    for (guint i = 0; i + 1 < cell->samples->len && gaps < FEWEST_NIGHTS; i++) {
        gaps += span_length(gap_after(cell, i)) >= HOUR / 2;
    }
    return gaps == FEWEST_NIGHTS;
}

static void add_by_hour(Seconds hours[HOURS_PER_DAY], WeekClock *clock, Span span) {
    while (span.start < span.end) {
        const WeekHour slot = week_hour_at(clock, span.start);
        hours[slot.hour % HOURS_PER_DAY] += MIN(slot.end, span.end) - span.start;
        span.start = slot.end;
    }
}

static SpanSet *find_own_gaps(const Timeline *cell, const SpanSet *reporting,
                              const Timeline *availability) {
    g_autoptr(SpanSet) off = span_set_new();
    for (guint i = 0; availability != NULL && i < availability->samples->len; i++) {
        if (timeline_value(availability, i) < 0.5) {
            span_set_add(off, timeline_span(availability, i));
        }
    }
    span_set_normalise(off);
    SpanSet *gaps = span_set_new();
    for (guint i = 0; i + 1 < cell->samples->len; i++) {
        const Span gap = gap_after(cell, i);
        const Seconds alone =
            span_length(gap) >= SHORTEST_SLEEP ? span_set_overlap(reporting, gap) : 0;
        if (span_length(gap) > 0 && 2 * MAX(alone, span_set_overlap(off, gap)) > span_length(gap)) {
            span_set_add(gaps, gap);
        }
    }
    return gaps;
}

SpanSet *sleep_find(const Timeline *cell, const SpanSet *reporting, const Timeline *availability,
                    const Zone *zone) {
    g_autoptr(SpanSet) gaps = find_own_gaps(cell, reporting, availability);
    WeekClock clock = {.zone = zone};
    Seconds present[HOURS_PER_DAY] = {0};
    Seconds missing[HOURS_PER_DAY] = {0};
    for (guint i = 0; i < cell->samples->len; i++) {
        add_by_hour(present, &clock, timeline_span(cell, i));
    }
    for (guint i = 0; i < gaps->len; i++) {
        add_by_hour(missing, &clock, span_set_at(gaps, i));
    }
    int hours_awake = 0;
    for (int hour = 0; hour < HOURS_PER_DAY; hour++) {
        hours_awake += present[hour] > 9 * missing[hour];
    }
    SpanSet *sleep = span_set_new();
    for (guint i = 0; hours_awake >= FEWEST_HOURS_AWAKE && i < gaps->len; i++) {
        Seconds own[HOURS_PER_DAY] = {0};
        add_by_hour(own, &clock, span_set_at(gaps, i));
        bool is_sleep = false;
        for (int hour = 0; hour < HOURS_PER_DAY; hour++) {
            is_sleep |= own[hour] > 0 && missing[hour] > present[hour] &&
                        missing[hour] >= FEWEST_NIGHTS * HOUR;
        }
        if (is_sleep) {
            span_set_add(sleep, span_set_at(gaps, i));
        }
    }
    return sleep;
}

Timeline sleep_fill(const Timeline *cell, const SpanSet *sleep) {
    Timeline filled = timeline_empty(cell->kind);
    for (guint i = 0, next = 0; i < cell->samples->len; i++) {
        const Span span = timeline_span(cell, i);
        timeline_append(&filled, span, timeline_value(cell, i));
        if (next == sleep->len || span_set_at(sleep, next).start != span.end) {
            continue;
        }
        const Seconds step = MAX(span_length(span), SHORTEST_ZERO);
        for (Span gap = span_set_at(sleep, next++); gap.start < gap.end; gap.start += step) {
            timeline_append(&filled, (Span){gap.start, MIN(gap.start + step, gap.end)}, 0);
        }
    }
    return filled;
}
