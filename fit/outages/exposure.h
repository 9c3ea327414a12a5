/* The time in which a site could be seen to be up or down. */
#pragma once

#include "fit/outages/settled.h"

typedef struct {
    Span observed;           /* the part of the window in which it was in service */
    Seconds paused;          /* of that, the time in which nobody watched */
    SpanSet *excluded;       /* its own planned and paused time, in the window or not */
    const SpanIndex *common; /* the maintenance of all sites, which no site copies */
} Exposure;

/* `tickets` is an array of SettledTicket. */
Exposure exposure_new(const GArray *tickets, const SpanSet *maintenance, const SpanIndex *common,
                      Span service, Span window);
void exposure_clear(Exposure *exposure);

/* An open ticket runs to the window's end. */
static inline Span exposure_span_of(const SettledTicket *ticket, Span window) {
    return (Span){ticket->span.start,
                  settled_is_open(ticket) ? MAX(ticket->span.start, window.end) : ticket->span.end};
}

/* Replaces the content of `parts` with those of `span` that are neither planned nor paused. */
void exposure_cut(const Exposure *exposure, Span span, SpanSet *parts);

/* Their length. */
Seconds exposure_within(const Exposure *exposure, Span span);

/* Whether there are none. A span of no length is the instant at its start. */
bool exposure_excludes(const Exposure *exposure, Span span);
