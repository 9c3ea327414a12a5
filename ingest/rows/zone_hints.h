/* Zones that a file names beside its times: in a header such as "Start (EST)", or in a column. */
#pragma once

#include "core/zone.h"
#include "ingest/layout/columns.h"

typedef struct {
    size_t column;
    GPtrArray *names; /* the column's first few values; NULL if there is no such column */
} ZoneHints;

ZoneHints zone_hints_new(const Row *header);
void zone_hints_clear(ZoneHints *hints);

void zone_hints_see(ZoneHints *hints, const Row *row);

/* Warns if the file names another zone than the one in which its times, around `time`, were read.
 */
void zone_hints_warn(const ZoneHints *hints, const Columns *columns, const Zone *zone, Instant time,
                     Notices *notices);
