/* Slots in which a whole site is zero or blank, with no ticket: which are its habit, such as sleep,
 * which are chance, and which are neither. */
#pragma once

#include "fit/witness/trace.h"

#define SHORTEST_SILENCE (2 * HOUR)

typedef struct {
    GArray *silences; /* of Slots: neither habit nor chance, with traffic before and after */
    Slots ends[2];   /* the like before the site's first traffic and after its last; may be empty */
    Span lit;        /* from that first traffic to that last */
    SpanSet *asleep; /* dark, as it mostly is at those hours */
    SpanSet *dark;   /* dark at other hours, however briefly */
} Darkness;

/* Sets the flags and idle chances of a new trace. Darkness in the `disturbed` times is explained.
 */
Darkness darkness_find(Trace *trace, const SpanSet *disturbed);
void darkness_clear(Darkness *darkness);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Darkness, darkness_clear)
