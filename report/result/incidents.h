/* Outages joined into events, and the window's last day. docs/contract.md defines both. */
#pragma once

#include "report/result/score.h"

enum { MOST_INCIDENTS_LISTED = 1000 };

typedef struct {
    Span span;         /* not cut to the window; ends at INSTANT_FOREVER while any outage is open */
    GPtrArray *sites;  /* their names, in the order in which they failed */
    const char *root;  /* NULL for none */
    const char *cause; /* empty for none, like the next */
    const char *ticket_ids;
    double downtime_hours;
    double *lost; /* one for each metric */
    Toll cut_off; /* besides those two, at sites with no ticket */
} Incident;

typedef struct {
    GArray *costliest; /* of Incident, in that order */
    int64_t count;     /* of all */
} IncidentList;

IncidentList incident_list_new(void);

static inline const Incident *incident_at(const IncidentList *list, guint index) {
    return &g_array_index(list->costliest, Incident, index);
}

/* The share of its budget from which a site is said to be running out of it. */
#define NEARLY_SPENT 0.75

typedef struct {
    const Score *site;
    const SiteOutage *outage;
    bool is_partial;
} DownSite;

typedef struct {
    Span span;
    int64_t failures;
    int64_t failed_sites;
    double downtime_hours;
    IncidentList incidents; /* those with a failure on that day */
    GArray *down;           /* of DownSite: at the window's end, the longest first */
    int64_t cut_off;        /* the other sites that those left with no way out */
    GPtrArray *at_risk;     /* of Score: the sites that are running out, the nearest first */
} LastDay;

static inline bool last_day_has_failure(const LastDay *day, const SiteOutage *outage) {
    return outage->is_failure && span_holds(day->span, outage->span.start);
}

LastDay last_day_new(void);
void last_day_clear(LastDay *day);
