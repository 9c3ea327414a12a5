#include "fit/witness/testimony.h"

#include "fit/outages/settled.h"
#include "fit/witness/comeback.h"
#include "fit/witness/expectation.h"
#include "fit/witness/sketch.h"

/* Of the traffic before an open ticket, to tell what is ordinary. */
#define LOOK_BACK (4 * WEEK)
/* A slot beside a silence that lacks less than this share is taken for noise. */
#define LEAST_EDGE 0.25

typedef bool TicketTest(const SettledTicket *ticket);

static bool disturbs(const SettledTicket *ticket) {
    return !ticket->row->is_paused;
}

static bool is_no_fault(const SettledTicket *ticket) {
    return !settled_is_fault(ticket);
}

static bool is_no_open_fault(const SettledTicket *ticket) {
    return !ticket_is_open(ticket->row) || !settled_is_fault(ticket);
}

static bool has_open_fault(const GArray *tickets) {
    bool has = false;
    for (guint i = 0; i < tickets->len; i++) {
        has |= !is_no_open_fault(settled_at(tickets, i));
    }
    return has;
}

/* Maintenance, and the tickets that pass the test; all of them if it is NULL. */
static SpanSet *spans_of(const SiteInput *input, const TestimonyRules *rules, const GArray *tickets,
                         TicketTest *test) {
    SpanSet *spans = span_set_new();
    if (input->traffic.sample_count == 0) {
        return spans;
    }
    span_set_add_all(spans, rules->common_maintenance->set);
    span_set_add_all(spans, input->maintenance);
    for (guint i = 0; i < tickets->len; i++) {
        if (test == NULL || test(settled_at(tickets, i))) {
            span_set_add(spans, settled_at(tickets, i)->span);
        }
    }
    span_set_normalise(spans);
    return spans;
}

static Span choose_range(const GArray *tickets, const TestimonyRules *rules) {
    Span range = rules->range;
    for (guint i = 0; i < tickets->len; i++) {
        const SettledTicket *ticket = settled_at(tickets, i);
        if (!is_no_open_fault(ticket) && ticket->span.end > rules->window.start &&
            ticket->span.start < rules->range.start + WEEK) {
            range.start =
                MIN(range.start, MAX(rules->traffic_start, ticket->span.start - LOOK_BACK));
        }
    }
    return range;
}

/* Leaves the trace empty if it can tell nothing. `excuses` is the test for spans_of. */
static void study(const SiteInput *input, const GArray *lines, const TestimonyRules *rules,
                  Span range, TicketTest *excuses, Trace *trace, Testimony *testimony) {
    trace_clear(trace);
    darkness_clear(&testimony->darkness);
    g_clear_pointer(&testimony->excused, g_array_unref);
    testimony->can_tell = false;
    if (span_length(range) < SHORTEST_BASELINE || input->traffic.sample_count == 0) {
        return;
    }
    *trace = trace_new(&input->traffic, rules->lead_metric, lines, range, rules->zone);
    if (trace->count > 0) {
        testimony->excused = spans_of(input, rules, testimony->tickets, excuses);
        testimony->darkness = darkness_find(trace, testimony->excused);
        testimony->can_tell = expectation_fit(trace);
    }
    if (!testimony->can_tell) {
        trace_clear(trace);
    }
}

/* False if no open ticket is among the comebacks. */
static bool end_open_tickets(Testimony *testimony, Seconds merge_gap) {
    const GArray *given = testimony->rows;
    GArray *rows = NULL;
    for (guint i = 0; i < testimony->comebacks->len; i++) {
        const Comeback *comeback = &g_array_index(testimony->comebacks, Comeback, i);
        if (ticket_is_open(comeback->row)) {
            rows = rows != NULL ? rows : g_array_copy(testimony->rows);
            g_array_index(rows, Ticket, comeback->row - (const Ticket *)given->data).span.end =
                comeback->ordinary.start;
        }
    }
    if (rows != NULL) {
        g_array_unref(testimony->rows);
        g_array_unref(testimony->tickets);
        testimony->rows = rows;
        testimony->tickets = settled_tickets_new(rows, (DepthRules){NULL}, merge_gap);
    }
    return rows != NULL;
}

/* The part of the slot beside a silence that belongs to it, unless a ticket has it. */
static Seconds edge_length(const Trace *trace, guint slot) {
    if (slot >= trace->count || !trace_can_tell(trace, slot) ||
        (trace_has(trace, slot, SLOT_DISTURBED) && !trace_is_dark(trace, slot))) {
        return 0;
    }
    const double missing = 1 - trace->values[slot] / trace_expected(trace, slot);
    return missing >= LEAST_EDGE ? llround(missing * (double)trace->step / MINUTE) * MINUTE : 0;
}

static bool is_blank(const Trace *trace, Slots slots) {
    guint i = slots.first;
    while (i < slots.end && !trace_has(trace, i, SLOT_SAMPLED)) {
        i++;
    }
    return i == slots.end;
}

static Silence measure_silence(const Trace *trace, Slots slots, const SpanSet *ticketed) {
    const Span dark = trace_span(trace, slots);
    const guint next = span_set_first_after(ticketed, dark.start);
    const Span between = {next > 0 ? span_set_at(ticketed, next - 1).end : INSTANT_DAWN,
                          next < ticketed->len ? span_set_at(ticketed, next).start
                                               : INSTANT_FOREVER};
    const Span wide = {dark.start - (slots.first > 0 ? edge_length(trace, slots.first - 1) : 0),
                       dark.end + edge_length(trace, slots.end)};
    return (Silence){dark, span_clip(wide, between),
                     MIN(dark.start - between.start, between.end - dark.end),
                     is_blank(trace, slots)};
}

static Span longer_within(Span longest, Span span, Span window) {
    const Span within = span_clip(span, window);
    return span_length(within) > span_length(longest) ? within : longest;
}

static void add_evidence(const SiteInput *input, const Trace *trace, const TestimonyRules *rules,
                         Testimony *testimony) {
    const Darkness *darkness = &testimony->darkness;
    Span longest = {0, 0};
    testimony->silences = g_array_new(FALSE, FALSE, sizeof(Silence));
    for (guint i = 0; i < darkness->silences->len; i++) {
        const Silence silence =
            measure_silence(trace, g_array_index(darkness->silences, Slots, i), testimony->excused);
        /* A gap in one metric is no silence of the site. */
        if (silence.is_blank &&
            site_traffic_has_other(&input->traffic, rules->lead_metric, silence.dark)) {
            continue;
        }
        g_array_append_val(testimony->silences, silence);
        /* A blank may be the collector's, and then the samples beside it are sound. */
        if (!silence.is_blank) {
            span_set_add(testimony->disturbed, silence.span);
        }
        longest = longer_within(longest, silence.span, rules->window);
    }
    for (guint i = 0; i < testimony->readouts.all->len; i++) {
        const Reading *reading = &g_array_index(testimony->readouts.all, Reading, i);
        longest =
            reading->checked > 0 ? longer_within(longest, reading->span, rules->window) : longest;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(darkness->ends); i++) {
        if (!is_blank(trace, darkness->ends[i])) {
            span_set_add(testimony->disturbed, trace_span(trace, darkness->ends[i]));
        }
    }
    testimony->last_silence = trace_span(trace, darkness->ends[1]);
    span_set_normalise(testimony->disturbed);
    span_set_add_all(testimony->excused, darkness->asleep);
    span_set_normalise(testimony->excused);
    testimony->trials = clocks_try(trace, testimony->readouts.all, rules->clock_trials);
    testimony->sketch = sketch_around(trace, longest, rules->window);
}

Testimony testimony_take(const SiteInput *input, const GArray *lead_lines,
                         const TestimonyRules *rules) {
    GArray *rows = input->tickets.rows;
    Testimony testimony = {g_array_ref(rows), .tickets = settled_tickets_new(
                                                  rows, (DepthRules){NULL}, rules->merge_gap)};
    const Span wanted = choose_range(testimony.tickets, rules);
    testimony.wants_more_samples = wanted.start < rules->range.start;
    const Span range = span_clip(wanted, input->service);
    g_auto(Trace) trace = {.count = 0};
    study(input, lead_lines, rules, range, NULL, &trace, &testimony);
    /* An open ticket may be older than all traffic. Then what it covers must show what is ordinary.
     */
    const bool is_all_covered = !testimony.can_tell && has_open_fault(testimony.tickets);
    if (is_all_covered) {
        study(input, lead_lines, rules, range, is_no_open_fault, &trace, &testimony);
    }
    testimony.comebacks = comebacks_find(&trace, testimony.tickets);
    if (end_open_tickets(&testimony, rules->merge_gap) || is_all_covered) {
        study(input, lead_lines, rules, range, NULL, &trace, &testimony);
    }
    g_autoptr(SpanSet) planned = spans_of(input, rules, testimony.tickets, is_no_fault);
    testimony.readouts = readings_take(&trace, testimony.rows, testimony.tickets, planned,
                                       span_clip(rules->window, input->service));
    testimony.disturbed = spans_of(input, rules, testimony.tickets, disturbs);
    if (testimony.can_tell) {
        add_evidence(input, &trace, rules, &testimony);
    }
    return testimony;
}

void testimony_clear(Testimony *testimony) {
    GArray **const arrays[] = {&testimony->rows,      &testimony->tickets,  &testimony->disturbed,
                               &testimony->comebacks, &testimony->silences, &testimony->trials,
                               &testimony->excused};
    for (size_t i = 0; i < G_N_ELEMENTS(arrays); i++) {
        g_clear_pointer(arrays[i], g_array_unref);
    }
    readouts_clear(&testimony->readouts);
    darkness_clear(&testimony->darkness);
}
