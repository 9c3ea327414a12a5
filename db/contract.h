/* What a fit keeps for the contract's view: the time that is no exposure, and excused downtime. */
#pragma once

#include "db/outages.h"

/* Keeps what lies in the window. The time of every site is under ALL_SITES. */
MUST_CHECK bool db_unexposed_write(Db *db, SiteId site, const SpanSet *spans, Span window,
                                   GError **error);
/* Replaces the set's content, and normalises it. */
MUST_CHECK bool db_unexposed_read(Db *db, SiteId site, SpanSet *spans, GError **error);

/* `pieces` is an array of Piece: all the downtime of an outage that has an excused ticket. */
MUST_CHECK bool db_contract_downtime_write(Db *db, Instant outage_start, const GArray *pieces,
                                           GError **error);

typedef struct {
    Downtime downtime;
    const char *excuse; /* empty if it counts */
} ContractPiece;

/* Replaces the array's content, in the order of the outages. Texts that are alike get one address.
 */
MUST_CHECK bool db_contract_downtime_read(Db *db, SiteId site, GArray *pieces, GStringChunk *texts,
                                          GError **error);

/* Appends each excuse that those pieces have, in alphabetical order. */
MUST_CHECK bool db_excuses_read(Db *db, GPtrArray *excuses, GStringChunk *texts, GError **error);
