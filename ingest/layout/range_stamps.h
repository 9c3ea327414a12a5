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
} RangeVotes;

void range_votes_see(RangeVotes *votes, const char *text);
bool range_votes_are_decided(const RangeVotes *votes);

/* True for ranges. Warns where the file could not tell. */
bool range_votes_settle(const RangeVotes *votes, const Zone *zone, Notices *notices);
