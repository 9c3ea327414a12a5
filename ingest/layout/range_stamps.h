/* Whether a file's stamps are ranges. 10:00-11:00 also reads as 10:00 at eleven hours behind UTC;
 * but from row to row a range keeps its length, and an offset stays as it is. */
#pragma once

#include "core/notice.h"
#include "core/stamp.h"

typedef struct {
    int64_t count; /* of stamps that could be ranges */
    int64_t lead;  /* of the votes for ranges over those for offsets */
    Stamp last;    /* read with an offset */
    Seconds last_length;
} RangeStamps;

void range_stamps_see(RangeStamps *stamps, const char *text);
bool range_stamps_are_decided(const RangeStamps *stamps);

/* True for ranges. Warns where the file could not tell. */
bool range_stamps_settle(const RangeStamps *stamps, const Zone *zone, Notices *notices);
