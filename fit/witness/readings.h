/* What the traffic says of each ticket. With y a slot's value, e what was expected, and f the share
 * of the slot that the ticket covers, the depth of some tickets is sum f (e - y) / sum f^2 e. */
#pragma once

#include "db/witness.h"
#include "fit/witness/trace.h"

typedef struct {
    const char *labels[LABEL_KINDS];
    const char *source;
    Span span;
    double missing; /* the first sum; 0, like the next, if other tickets overlap all of it */
    double weight;  /* the second */
    float checked;  /* the seconds of its downtime in which an outage would show */
    bool has_dark;
    bool has_blank;
} Reading;

/* At the points of a Curve; both are 0 at one that shows nothing. */
typedef struct {
    double actual[DIP_POINTS];
    double expected[DIP_POINTS];
} Surroundings;

typedef struct {
    GArray *all;          /* of Reading, for the tickets that are long enough to show */
    GArray *surroundings; /* of Surroundings, one for each */
    double downtime;      /* in seconds, of all tickets, long enough or not */
} Readouts;

/* `rows` is an array of Ticket, and `tickets` the same settled, with no share for cells. Tickets
 * that overlap and have the same labels are read as one. `planned` includes paused time. The trace
 * may be empty. */
Readouts readings_take(const Trace *trace, const GArray *rows, const GArray *tickets,
                       const SpanSet *planned, Span observed);
void readouts_clear(Readouts *readouts);
