/* All that one site's traffic says of its tickets. It touches no database, so it can run on any
 * thread; what needs the other sites is left to hearing.h. */
#pragma once

#include "fit/input/site_input.h"
#include "fit/witness/clocks.h"
#include "fit/witness/darkness.h"

typedef struct {
    const Zone *zone;
    Seconds merge_gap;
    Span window;
    Span range;            /* the witness range, as far as any site has samples */
    Instant traffic_start; /* of all sites */
    const Metrics *metrics;
    int lead_metric;
    const SpanIndex *common_maintenance;
    guint clock_trials; /* the most for each site */
    bool counts_unticketed;
} TestimonyRules;

/* Darkness that may be an outage with no ticket. */
typedef struct {
    Span dark;         /* whole slots */
    Span span;         /* with the parts of the slots beside them that it seems to have taken */
    Seconds to_ticket; /* from the nearest */
    bool is_blank;     /* it has no sample at all */
} Silence;

typedef struct {
    GArray *rows;       /* of Ticket: the site's, with open ones ended where traffic came back */
    GArray *tickets;    /* the same as SettledTicket, with no share for cells */
    SpanSet *disturbed; /* where traffic is not demand: planned, impaired or silent, at any time */
    GArray *comebacks;  /* of Comeback, which point into the input */
    Readouts readouts;
    bool wants_more_samples; /* an open ticket began too early for those in range to judge it */

    bool can_tell; /* the rest is set only if so */
    Darkness darkness;
    GArray *silences;  /* of Silence */
    Span last_silence; /* from which it has not come back; may be empty */
    GArray *trials;    /* of ShiftTrial */
    SpanSet *excused;  /* the time in which its darkness says nothing of the collector */
    TrafficSketch sketch;
} Testimony;

/* The result points into `input`. */
Testimony testimony_take(const SiteInput *input, const GArray *lead_lines,
                         const TestimonyRules *rules);
void testimony_clear(Testimony *testimony);
