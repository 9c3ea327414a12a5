/* What is odd about the sites, gathered while fitting and told as one warning for each kind. */
#pragma once

#include "core/notice.h"
#include "fit/outages/history.h"

typedef enum {
    FINDING_UNLISTED,
    FINDING_ONLY_IN_TRAFFIC,
    FINDING_NEVER_IN_TICKETS,
    FINDING_ONLY_IN_MAINTENANCE,
    FINDING_OUT_OF_SERVICE,
    FINDING_LONG_OPEN,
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
    Seconds downtimes[FINDING_COUNT]; /* of the scored sites in each tally */
    Seconds downtime;                 /* of all scored sites */
    Tally open_planned;
    Seconds hidden_downtime; /* under those open planned tickets */
} Findings;

void findings_inspect_tickets(Findings *findings, const char *site, const GArray *tickets,
                              const History *history, Span window);

/* Counts a scored site and its downtime, and lists it under each kind that was `found`. */
void findings_add_site(Findings *findings, const char *site, const bool found[FINDING_COUNT],
                       Seconds downtime);

void findings_tell(const Findings *findings, int64_t site_count, Notices *warnings);
