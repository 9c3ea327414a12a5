/* The outages of the last fit, and the stretches of downtime that they make. */
#pragma once

#include "core/records.h"
#include "db/database.h"

/* `tickets` and `pieces` are the arrays into which the outage points. */
MUST_CHECK bool db_outage_write(Db *db, const Outage *outage, const Ticket *tickets,
                                const Piece *pieces, GError **error);

typedef struct {
    Span span;
    Instant outage_start;
    const char *cause;
    const char *severity;
    Seconds shared;  /* also covered by a ticket of another cause */
    bool is_symptom; /* not stored: the report finds that it lay within an outage upstream */
} Downtime;

/* Replaces the array's content, in order of time. Labels that are alike get one address. */
MUST_CHECK bool db_downtime_read(Db *db, SiteId site, GArray *downtime, GStringChunk *labels,
                                 GError **error);

typedef struct {
    Span span; /* ends at INSTANT_FOREVER while open */
    bool is_failure;
    bool is_repaired;
} OutageTimes;

/* Replaces the array's content, in order of time. */
MUST_CHECK bool db_outage_times_read(Db *db, SiteId site, GArray *outages, GError **error);

typedef struct {
    const char *cause;
    const char *severity;
    const char *ticket_ids;
} OutageText;

MUST_CHECK bool db_outage_text_read(Db *db, SiteId site, Instant start, OutageText *text,
                                    GStringChunk *texts, GError **error);
