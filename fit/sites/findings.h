/* What is odd about the sites, gathered while fitting and told as one warning for each kind. */
#pragma once

#include "fit/sites/unended.h"

typedef enum {
    FINDING_UNLISTED,
    FINDING_ONLY_IN_TRAFFIC,
    FINDING_NEVER_IN_TICKETS,
    FINDING_ONLY_IN_MAINTENANCE,
    FINDING_OUT_OF_SERVICE,
    FINDING_PAUSED,
    FINDING_UNKNOWN_CELL,
    FINDING_NO_TRAFFIC,
    FINDING_UNUSABLE_TRAFFIC,
    FINDING_DISTURBED_TRAFFIC,
    FINDING_OTHER_TRAFFIC,
    FINDING_THIN_PROFILE,
    FINDING_CELLS_AND_TOTAL,
    FINDING_COUNT,
} Finding;

typedef struct {
    Tally tallies[FINDING_COUNT];
    double downtimes[FINDING_COUNT]; /* of the scored sites, or the tickets, in each tally */
    Totals network;                  /* of all scored sites */
    Seconds paused;
    GArray *unended; /* of Unended */
    Tally open_planned;
    Seconds hidden_downtime; /* under those open planned tickets */
} Findings;

Findings findings_new(void);
void findings_clear(Findings *findings);

/* `tickets` is an array of SettledTicket. */
void findings_inspect_tickets(Findings *findings, const char *site, const GArray *tickets,
                              const History *history, UnendedDowntime unended, Span window);

/* Counts a scored site, and lists it under each kind that was `found`. */
void findings_add_site(Findings *findings, const char *site, const bool found[FINDING_COUNT],
                       Totals totals);

void findings_tell(const Findings *findings, int64_t site_count, Notices *warnings);
