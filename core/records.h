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
    bool is_from_traffic;  /* made by the fit, for an outage that only traffic shows */
    const char *source;
    const char *id;
    const char *type;
    const char *cause;
    const char *severity;
    const char *cell;                 /* the only part of the site that it hits */
    const char *excuse;               /* the rule by which the contract does not count it */
    const char *details;              /* a JSON object of the columns that --by names */
    const char *const *detail_values; /* the same by column; only a fit sets them */
    double depth; /* the share of the site's service that it takes; NaN when not stated */
} Ticket;

static inline bool ticket_is_open(const Ticket *ticket) {
    return ticket->span.end == INSTANT_FOREVER;
}

typedef struct {
    Instant time;
    double value;
} Sample;

/* A ticket as the fit counts it. */
typedef struct {
    const Ticket *row;
    Span span;          /* the row's, unless it is stale */
    double depth;       /* above 0 */
    guint cell;         /* numbers the site's cells from 1; 0 if it counts as the site does */
    bool is_stale;      /* open, but ended here by the outages that followed it */
    bool follows_stale; /* it starts where such a one was ended, and so in another outage */
} SettledTicket;

/* Unplanned tickets of one site, merged over the merge gap. */
typedef struct {
    Span span;        /* not cut to the window; ends at INSTANT_FOREVER while open */
    Seconds impaired; /* the exposure in which it had any depth */
    double downtime;  /* the integral of its depth over that time, in seconds */
    bool is_failure;  /* it began in the window */
    bool is_repaired; /* it ended in the window */
    guint first_ticket;
    guint ticket_count;
    guint first_piece;
    guint piece_count;
} Outage;

/* A stretch of downtime that falls to one ticket. Only those of different cells overlap. */
typedef struct {
    Span span;
    const Ticket *ticket;
    double depth;
    double shared; /* the seconds of its downtime that would remain without its cause */
    bool is_full;  /* the whole site was down */
} Piece;

/* What a site or the network did in the window. A figure that can't be estimated is NaN. */
typedef struct {
    double service_hours;
    double exposure_hours;
    double planned_hours;
    double impaired_hours;
    double downtime_hours;
    int64_t failures;
    int64_t repairs;
    double availability;
    double mtbf_hours;
    double mtbf_low;
    double mtbf_high;
    double mttr_hours;
} Reliability;

static inline double reliability_mean_depth(const Reliability *reliability) {
    return reliability->downtime_hours / reliability->impaired_hours;
}

/* By more than rounding, as when the shares of all cells add up. */
static inline bool reliability_is_partial(const Reliability *reliability) {
    return reliability_mean_depth(reliability) < 1 - 1e-9;
}
