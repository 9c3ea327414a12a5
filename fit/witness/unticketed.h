/* From the sites' silences to the outages with no ticket: those that nothing else explains. */
#pragma once

#include "fit/witness/testimony.h"
#include "fit/witness/upstream.h"

typedef struct {
    const Site *site;
    Silence silence;
} SiteSilence;

typedef struct {
    const SpanSet *gaps; /* these two as in census.h */
    const SpanSet *unheard;
    Upstream *upstream;
    Seconds clock_offset;
    Span window;
} Alibis;

/* `silences` is an array of SiteSilence, and is reordered. Returns one of Unticketed, without their
 * loss. Sets the summary's hours of darkness that is explained. */
GArray *unticketed_sift(GArray *silences, Alibis alibis, WitnessSummary *summary);
