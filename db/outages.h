/* The outages of the last fit, and the stretches of downtime that they make. */
#pragma once

#include "core/records.h"
#include "db/database.h"

/* `tickets` and `pieces` are the arrays into which the outages point. */
MUST_CHECK bool db_outages_write(Db *db, const GArray *outages, const SettledTicket *tickets,
                                 const Piece *pieces, GError **error);

typedef struct {
    Span span;
    Instant outage_start;
    const char *cause;
    const char *severity;
    const char *details;
    double shared; /* as in Piece, like the next two */
    double depth;
    bool is_full;
    bool is_from_traffic; /* it has no ticket, and counts because of --unticketed count */
    bool is_symptom;      /* not stored: the report finds that it lay within an outage upstream */
} Downtime;

static inline double downtime_seconds(const Downtime *piece) {
    return piece->depth * (double)span_length(piece->span);
}

static inline double downtime_hours(const Downtime *piece) {
    return downtime_seconds(piece) / HOUR;
}

/* Replaces the array's content, in order of start. Labels that are alike get one address. */
MUST_CHECK bool db_downtime_read(Db *db, SiteId site, GArray *downtime, GStringChunk *labels,
                                 GError **error);

typedef struct {
    Span span; /* ends at INSTANT_FOREVER while open */
    bool is_failure;
    bool is_repaired;
    const char *cause;
    const char *ticket_ids;
} OutageTimes;

/* Replaces the array's content, in order of time. */
MUST_CHECK bool db_outages_read(Db *db, SiteId site, GArray *outages, GStringChunk *texts,
                                GError **error);

typedef struct {
    const char *cause;
    const char *severity;
    const char *ticket_ids;
} OutageText;

MUST_CHECK bool db_outage_text_read(Db *db, SiteId site, Instant start, OutageText *text,
                                    GStringChunk *texts, GError **error);
