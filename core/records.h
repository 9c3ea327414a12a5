/* The records that the stages hand to each other through the database. */
#pragma once

#include "core/span.h"

typedef int64_t SiteId;
typedef int64_t ImportId;
typedef int64_t SeriesId;

/* In place of a site: a maintenance window for every site, or the network's own figures. */
#define ALL_SITES ((SiteId)0)

/* In the order in which they load. */
typedef enum {
    KIND_SITES,
    KIND_LINKS,
    KIND_MAINTENANCE,
    KIND_TICKETS,
    KIND_TRAFFIC,
    KIND_COUNT
} RecordKind;

const char *record_kind_name(RecordKind kind);

/* One row of a ticket export. Text that the row lacks is empty, never NULL. */
typedef struct {
    int64_t row; /* rises in the order of loading */
    ImportId import;
    SiteId site;
    Span span;       /* ends at INSTANT_FOREVER while the ticket is open */
    Instant updated; /* INSTANT_DAWN when not known */
    bool is_planned;
    bool is_current; /* false once another row has replaced it */
    bool
        is_filtered; /* no outage, and never current; it may replace older versions of its ticket */
    bool is_of_other_site; /* filtered together with its site, which so was not watched */
    bool is_paused;        /* no outage, but time in which nobody watched the site */
    bool is_from_log;      /* made by pairing a log's events */
    const char *source;
    const char *id;
    const char *type;
    const char *cause;
    const char *severity;
    const char *cell;    /* the only part of the site that it hits */
    const char *excuse;  /* the rule by which the contract does not count it */
    const char *details; /* a JSON object of the columns that --by names */
    double depth;        /* the share of the site's service that it takes; NaN when not stated */
} Ticket;

static inline bool ticket_is_open(const Ticket *ticket) {
    return ticket->span.end == INSTANT_FOREVER;
}

typedef struct {
    Instant time;
    double value;
} Sample;

/* Unplanned tickets of one site, merged over the merge gap. */
typedef struct {
    Span span; /* not cut to the window; ends at INSTANT_FOREVER while open */
    Seconds downtime;
    bool is_failure;  /* it began in the window */
    bool is_repaired; /* it ended in the window */
    guint first_ticket;
    guint ticket_count;
    guint first_piece;
    guint piece_count;
} Outage;

/* A stretch of downtime. It falls to the earliest of the outage's tickets that is open then. */
typedef struct {
    Span span;
    guint ticket;
    Seconds shared; /* how much of it a ticket of another cause covers too */
} Piece;

/* What a site or the network did in the window. A figure that can't be estimated is NaN. */
typedef struct {
    double service_hours;
    double exposure_hours;
    double planned_hours;
    double downtime_hours;
    int64_t failures;
    int64_t repairs;
    double availability;
    double mtbf_hours;
    double mtbf_low;
    double mtbf_high;
    double mttr_hours;
} Reliability;
