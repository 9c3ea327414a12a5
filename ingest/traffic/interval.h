/* Samples are stored by the start of their interval, and some files stamp its end. */
#pragma once

#include "ingest/rows/fields.h"

/* Sets `interval` to how long before its stamp a sample starts: 0 if stamps are at the start. May
 * read the file through, so it must come before the first row is loaded. */
MUST_CHECK bool interval_find(Fields *fields, Notices *notices, Table *table, Seconds *interval,
                              GError **error);

/* Days are the zone's own, of 23 to 25 hours. */
static inline Instant interval_start(Seconds interval, const Zone *zone, Instant stamp) {
    return interval < DAY ? stamp - interval
                          : zone_resolve(zone, zone_wall(zone, stamp) - interval).earlier;
}
