#include "fit/outages/exposure.h"

Exposure exposure_new(const GArray *tickets, const SpanSet *maintenance, const SpanIndex *common,
                      Span service, Span window) {
    Exposure exposure = {span_clip(service, window), 0, span_set_new(), common};
    span_set_add_all(exposure.excluded, maintenance);
    Instant paused_until = INSTANT_DAWN;
    for (guint i = 0; i < tickets->len; i++) {
        const SettledTicket *ticket = settled_at(tickets, i);
        if (!settled_is_fault(ticket)) {
            span_set_add(exposure.excluded, exposure_span_of(ticket, window));
        }
        if (ticket->row->is_paused) {
            exposure.paused +=
                span_extend(&paused_until, span_clip(ticket->span, exposure.observed));
        }
    }
    span_set_normalise(exposure.excluded);
    return exposure;
}

void exposure_clear(Exposure *exposure) {
    g_clear_pointer(&exposure->excluded, g_array_unref);
}

void exposure_cut(const Exposure *exposure, Span span, SpanSet *parts) {
    g_array_set_size(parts, 0);
    span_set_cut(exposure->excluded, span, parts);
    const guint own = exposure->common->set->len > 0 ? parts->len : 0;
    for (guint i = 0; i < own; i++) {
        span_set_cut(exposure->common->set, span_set_at(parts, i), parts);
    }
    if (own > 0) {
        g_array_remove_range(parts, 0, own);
    }
}

Seconds exposure_within(const Exposure *exposure, Span span) {
    const SpanSet *own = exposure->excluded;
    Seconds length = span_length(span) - span_index_overlap(exposure->common, span);
    for (guint i = span_set_first_after(own, span.start);
         i < own->len && span_set_at(own, i).start < span.end; i++) {
        const Span part = span_clip(span_set_at(own, i), span);
        length -= span_length(part) - span_index_overlap(exposure->common, part);
    }
    return length;
}

bool exposure_excludes(const Exposure *exposure, Span span) {
    return exposure_within(exposure, (Span){span.start, MAX(span.end, span.start + 1)}) == 0;
}
