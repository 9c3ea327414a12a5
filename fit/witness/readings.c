#include "fit/witness/readings.h"

#include "fit/outages/settled.h"

/* A ticket must cover so much of a slot's length to show. */
#define LEAST_COVER 0.25
/* One that lasts longer weighs no more, so that a forgotten ticket can't outvote its class. */
#define MOST_WEIGHT DAY

typedef struct {
    Span span;
    const Ticket *row;
    double depth;
} Episode;

static void add_episode(GArray *episodes, Episode episode) {
    Episode *last = episodes->len > 0 ? &g_array_index(episodes, Episode, episodes->len - 1) : NULL;
    if (last != NULL && episode.span.start <= last->span.end &&
        last->row->cause == episode.row->cause && last->row->severity == episode.row->severity) {
        last->span = span_hull(last->span, episode.span);
        last->depth = MAX(last->depth, episode.depth);
    } else {
        g_array_append_val(episodes, episode);
    }
}

static void mark_crowded(const Trace *trace, const GArray *episodes, const SpanSet *planned) {
    g_autoptr(SpanSet) crowded = span_set_new();
    span_set_add_all(crowded, planned);
    guint reach = 0;
    for (guint i = 0; i < episodes->len; i++) {
        const Slots slots = trace_slots(trace, g_array_index(episodes, Episode, i).span);
        span_set_add(crowded, trace_span(trace, (Slots){slots.first, MIN(slots.end, reach)}));
        reach = MAX(reach, slots.end);
    }
    span_set_normalise(crowded);
    trace_mark_all(trace, crowded, SLOT_CROWDED);
}

/* Slots with a flag of `shared` can't say whose fault a dip is. */
static Reading take_reading(const Trace *trace, const Episode *episode, Span span,
                            unsigned shared) {
    Reading reading = {
        {episode->row->cause, episode->row->severity}, episode->row->source, .span = span};
    const Slots slots = trace_slots(trace, span);
    Seconds checked = 0;
    Seconds used = 0;
    for (guint i = slots.first; i < slots.end; i++) {
        if (!trace_can_tell(trace, i)) {
            continue;
        }
        const Seconds covered = span_length(span_clip(span, trace_slot_span(trace, i)));
        checked += covered;
        reading.has_dark |= trace_is_dark(trace, i);
        reading.has_blank |= !trace_has(trace, i, SLOT_SAMPLED);
        if (!trace_has(trace, i, shared)) {
            const double share = (double)covered / (double)trace->step;
            const double expected = trace_expected(trace, i);
            reading.missing += share * (expected - trace->values[i]);
            reading.weight += share * share * expected;
            used += covered;
        }
    }
    const bool shows = (double)used >= LEAST_COVER * (double)trace->step;
    const double scale = shows ? to_hours(trace->step) * fmin(1, MOST_WEIGHT / (double)used) : 0;
    reading.missing *= scale;
    reading.weight *= scale;
    reading.checked = (float)(episode->depth * (double)checked);
    return reading;
}

/* A point inside counts only while the ticket lasts, and one outside only if no other is there. */
static Surroundings look_around(const Trace *trace, Span span, unsigned shared) {
    Surroundings around = {{0}, {0}};
    const Slots own = trace_slots(trace, span);
    for (int point = 0; point < DIP_POINTS; point++) {
        const bool is_at_start = point < DIP_POINTS / 2;
        const Seconds later = curve_offset(point);
        const Instant time = (is_at_start ? span.start : span.end) + later;
        const Seconds since = time - trace->start;
        if (since < 0 || since >= trace->count * trace->step ||
            (is_at_start == (later > 0) && !span_holds(span, time))) {
            continue;
        }
        const guint slot = trace_slots_in(trace, since);
        const bool is_own = own.first <= slot && slot < own.end;
        const bool has_other_edge = is_at_start ? trace_slot_span(trace, slot).end > span.end
                                                : trace_slot_span(trace, slot).start < span.start;
        if (has_other_edge && ABS(later) > HOUR) {
            continue;
        }
        if (!trace_has(trace, slot, is_own ? shared : SLOT_DISTURBED) &&
            trace_can_tell(trace, slot)) {
            around.actual[point] = trace->values[slot];
            around.expected[point] = trace_expected(trace, slot);
        }
    }
    return around;
}

static void read_episodes(const Trace *trace, const GArray *episodes, Span observed,
                          unsigned shared, Readouts *readouts) {
    Instant reach = INSTANT_DAWN;
    for (guint i = 0; i < episodes->len; i++) {
        const Episode *episode = &g_array_index(episodes, Episode, i);
        const Span fresh =
            span_clip((Span){MAX(episode->span.start, reach), episode->span.end}, observed);
        reach = MAX(reach, episode->span.end);
        readouts->downtime += episode->depth * (double)span_length(fresh);
        if (trace->count == 0 || (double)span_length(fresh) < LEAST_COVER * (double)trace->step) {
            continue;
        }
        const Reading reading = take_reading(trace, episode, fresh, shared);
        if (reading.checked > 0 || reading.weight > 0) {
            const Surroundings around = look_around(trace, episode->span, shared);
            g_array_append_val(readouts->all, reading);
            g_array_append_val(readouts->surroundings, around);
        }
    }
}

Readouts readings_take(const Trace *trace, const GArray *rows, const GArray *tickets,
                       const SpanSet *planned, Span observed) {
    g_autoptr(GArray) faults = g_array_sized_new(FALSE, FALSE, sizeof(Episode), tickets->len);
    for (guint i = 0; i < tickets->len; i++) {
        const SettledTicket *ticket = settled_at(tickets, i);
        if (settled_is_fault(ticket)) {
            add_episode(faults, (Episode){ticket->span, ticket->row, ticket->depth});
        }
    }
    /* Those said to take nothing are read too, since that may be wrong. */
    g_autoptr(GArray) harmless = g_array_new(FALSE, FALSE, sizeof(Episode));
    for (guint i = 0; i < rows->len; i++) {
        const Ticket *row = &g_array_index(rows, Ticket, i);
        if (ticket_is_harmless(row)) {
            add_episode(harmless, (Episode){row->span, row, 0});
        }
    }
    Readouts readouts = {g_array_new(FALSE, FALSE, sizeof(Reading)),
                         g_array_new(FALSE, FALSE, sizeof(Surroundings)), 0};
    mark_crowded(trace, faults, planned);
    read_episodes(trace, faults, observed, SLOT_CROWDED, &readouts);
    read_episodes(trace, harmless, observed, SLOT_DISTURBED, &readouts);
    return readouts;
}

void readouts_clear(Readouts *readouts) {
    g_clear_pointer(&readouts->all, g_array_unref);
    g_clear_pointer(&readouts->surroundings, g_array_unref);
}
