#include "fit/outages/history.h"

/* An open ticket runs to the window's end. */
static Span effective_span(const Ticket *ticket, Span window) {
    return (Span){ticket->span.start,
                  ticket_is_open(ticket) ? MAX(ticket->span.start, window.end) : ticket->span.end};
}

static void add_pieces(History *history, Span span, guint ticket, SpanSet *scratch) {
    g_array_set_size(scratch, 0);
    span_set_cut(history->planned, span, scratch);
    for (guint i = 0; i < scratch->len; i++) {
        const Piece piece = {span_set_at(scratch, i), ticket, 0};
        g_array_append_val(history->pieces, piece);
    }
}

/* Earlier tickets have ended before a piece begins, so only later ones can share it. */
static void mark_shared(History *history, const Outage *outage, SpanSet *others) {
    const Ticket *faults = (const Ticket *)history->faults->data;
    const guint end = outage->first_ticket + outage->ticket_count;
    for (guint i = 0; outage->ticket_count > 1 && i < outage->piece_count; i++) {
        Piece *piece = &g_array_index(history->pieces, Piece, outage->first_piece + i);
        g_array_set_size(others, 0);
        for (guint k = piece->ticket + 1; k < end && faults[k].span.start < piece->span.end; k++) {
            if (!g_str_equal(faults[k].cause, faults[piece->ticket].cause)) {
                span_set_add(others, faults[k].span);
            }
        }
        span_set_normalise(others);
        piece->shared = span_set_overlap(others, piece->span);
    }
}

/* Takes the faults from `first` on that follow each other within the merge gap. */
static Outage gather_outage(History *history, guint first, HistoryRules rules, SpanSet *scratch) {
    const Ticket *faults = (const Ticket *)history->faults->data;
    Outage outage = {
        .span = faults[first].span, .first_ticket = first, .first_piece = history->pieces->len};
    Instant reach = outage.span.start;
    bool is_wholly_planned = true;
    for (guint i = first;
         i < history->faults->len && faults[i].span.start - reach <= rules.merge_gap; i++) {
        const Span span = effective_span(&faults[i], rules.window);
        const Span fresh = {MAX(span.start, reach), span.end};
        add_pieces(history, span_clip(fresh, history->observed), i, scratch);
        is_wholly_planned &= span_set_covers(history->planned, span);
        reach = MAX(reach, span.end);
        outage.span = span_hull(outage.span, faults[i].span);
        outage.ticket_count++;
    }
    outage.piece_count = history->pieces->len - outage.first_piece;
    for (guint i = outage.first_piece; i < history->pieces->len; i++) {
        outage.downtime += span_length(g_array_index(history->pieces, Piece, i).span);
    }
    mark_shared(history, &outage, scratch);
    outage.is_failure = span_holds(history->observed, outage.span.start) && !is_wholly_planned;
    outage.is_repaired =
        rules.window.start < outage.span.end && outage.span.end <= rules.window.end;
    return outage;
}

History history_build(const Ticket *tickets, size_t count, const SpanSet *maintenance,
                      HistoryRules rules) {
    History history = {.observed = span_clip(rules.service, rules.window),
                       .planned = span_set_new(),
                       .disturbed = span_set_new(),
                       .faults = g_array_new(FALSE, FALSE, sizeof(Ticket)),
                       .outages = g_array_new(FALSE, FALSE, sizeof(Outage)),
                       .pieces = g_array_new(FALSE, FALSE, sizeof(Piece))};
    span_set_add_all(history.planned, maintenance);
    span_set_add_all(history.disturbed, maintenance);
    for (size_t i = 0; i < count; i++) {
        span_set_add(history.disturbed, tickets[i].span);
        if (tickets[i].is_planned) {
            span_set_add(history.planned, effective_span(&tickets[i], rules.window));
        } else {
            g_array_append_val(history.faults, tickets[i]);
        }
    }
    span_set_normalise(history.planned);
    span_set_normalise(history.disturbed);
    g_autoptr(SpanSet) scratch = span_set_new();
    for (guint first = 0; first < history.faults->len;) {
        const Outage outage = gather_outage(&history, first, rules, scratch);
        if (outage.is_failure || outage.downtime > 0) {
            g_array_append_val(history.outages, outage);
        }
        first += outage.ticket_count;
    }
    return history;
}

void history_clear(History *history) {
    g_clear_pointer(&history->planned, g_array_unref);
    g_clear_pointer(&history->disturbed, g_array_unref);
    g_clear_pointer(&history->faults, g_array_unref);
    g_clear_pointer(&history->outages, g_array_unref);
    g_clear_pointer(&history->pieces, g_array_unref);
}

Totals history_totals(const History *history) {
    Totals totals = {.service = span_length(history->observed),
                     .planned = span_set_overlap(history->planned, history->observed)};
    for (guint i = 0; i < history->outages->len; i++) {
        const Outage *outage = &g_array_index(history->outages, Outage, i);
        totals.downtime += outage->downtime;
        totals.failures += outage->is_failure;
        totals.repairs += outage->is_repaired;
    }
    return totals;
}

Totals totals_add(Totals a, Totals b) {
    return (Totals){a.service + b.service, a.planned + b.planned, a.downtime + b.downtime,
                    a.failures + b.failures, a.repairs + b.repairs};
}
