#include "fit/outages/history.h"

#include "fit/outages/pieces.h"

/* Takes the faults from `first` on that follow each other within the merge gap. */
static Outage gather_outage(const History *history, guint first, HistoryRules rules) {
    const SettledTicket *faults = (const SettledTicket *)history->faults->data;
    Outage outage = {.span = faults[first].span, .first_ticket = first};
    Instant reach = outage.span.start;
    bool is_unseen = true;
    for (guint i = first; i < history->faults->len; i++) {
        const Span span = exposure_span_of(&faults[i], rules.window);
        const bool starts_anew = i > first && faults[i].follows_stale && span.start >= reach &&
                                 span.start > faults[i - 1].span.start;
        if (starts_anew || span.start - reach > rules.merge_gap) {
            break;
        }
        is_unseen = is_unseen && exposure_excludes(&history->exposure, span);
        reach = MAX(reach, span.end);
        outage.span = span_hull(outage.span, faults[i].span);
        outage.ticket_count++;
    }
    outage.is_failure = span_holds(history->exposure.observed, outage.span.start) && !is_unseen;
    outage.is_repaired =
        rules.window.start < outage.span.end && outage.span.end <= rules.window.end;
    return outage;
}

static void add_downtime(History *history, Outage *outage, SpanSet *scratch) {
    outage->first_piece = history->pieces->len;
    pieces_cut(settled_at(history->faults, outage->first_ticket), outage->ticket_count,
               &history->exposure, scratch, history->pieces);
    outage->piece_count = history->pieces->len - outage->first_piece;
    Instant reach = INSTANT_DAWN;
    for (guint i = outage->first_piece; i < history->pieces->len; i++) {
        const Piece *piece = &g_array_index(history->pieces, Piece, i);
        outage->impaired += span_extend(&reach, piece->span);
        outage->downtime += piece->depth * (double)span_length(piece->span);
    }
    outage->downtime = MIN(outage->downtime, (double)outage->impaired);
}

History history_build(const GArray *tickets, const SpanSet *maintenance, HistoryRules rules) {
    History history = {
        exposure_new(tickets, maintenance, rules.common_maintenance, rules.service, rules.window),
        g_array_sized_new(FALSE, FALSE, sizeof(SettledTicket), tickets->len),
        g_array_new(FALSE, FALSE, sizeof(Outage)), g_array_new(FALSE, FALSE, sizeof(Piece))};
    for (guint i = 0; i < tickets->len; i++) {
        if (settled_is_fault(settled_at(tickets, i))) {
            g_array_append_vals(history.faults, settled_at(tickets, i), 1);
        }
    }
    g_autoptr(SpanSet) scratch = span_set_new();
    for (guint first = 0; first < history.faults->len;) {
        Outage outage = gather_outage(&history, first, rules);
        if (span_length(span_clip(outage.span, history.exposure.observed)) > 0) {
            add_downtime(&history, &outage, scratch);
        }
        if (outage.is_failure || outage.impaired > 0) {
            g_array_append_val(history.outages, outage);
        }
        first += outage.ticket_count;
    }
    return history;
}

void history_clear(History *history) {
    exposure_clear(&history->exposure);
    g_clear_pointer(&history->faults, g_array_unref);
    g_clear_pointer(&history->outages, g_array_unref);
    g_clear_pointer(&history->pieces, g_array_unref);
}

Totals history_totals(const History *history) {
    const Exposure *exposure = &history->exposure;
    Totals totals = {.service = span_length(exposure->observed) - exposure->paused};
    totals.planned = totals.service - exposure_within(exposure, exposure->observed);
    for (guint i = 0; i < history->outages->len; i++) {
        const Outage *outage = &g_array_index(history->outages, Outage, i);
        totals.impaired += outage->impaired;
        totals.downtime += outage->downtime;
        totals.failures += outage->is_failure;
        totals.repairs += outage->is_repaired;
    }
    return totals;
}

Totals history_count(const GArray *tickets, const SpanSet *maintenance, HistoryRules rules) {
    g_auto(History) history = history_build(tickets, maintenance, rules);
    return history_totals(&history);
}

Totals totals_add(Totals a, Totals b) {
    return (Totals){a.service + b.service,   a.planned + b.planned,   a.impaired + b.impaired,
                    a.downtime + b.downtime, a.failures + b.failures, a.repairs + b.repairs};
}
