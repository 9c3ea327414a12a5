#include "ingest/layout/range_stamps.h"

void range_votes_see(RangeVotes *votes, const char *text) {
    Stamp stamp;
    Seconds length = 0;
    if (stamp_parse_range(text, DATE_ORDER_UNKNOWN, &stamp, &length) == STAMP_INVALID) {
        votes->lead -= stamp_parse(text, DATE_ORDER_UNKNOWN, &stamp) != STAMP_INVALID;
        return;
    }
    if (stamp_parse(text, DATE_ORDER_UNKNOWN, &stamp) == STAMP_INVALID) {
        votes->lead++;
    } else if (votes->count > 0 && (stamp.wall - votes->last.wall) % DAY != 0) {
        votes->lead += length == votes->last_length ? 1 : -1;
    }
    votes->count++;
    votes->last = stamp;
    votes->last_length = length;
}

bool range_votes_are_decided(const RangeVotes *votes) {
    return votes->count == 0 || votes->lead != 0;
}

bool range_votes_settle(const RangeVotes *votes, const Zone *zone, Notices *notices) {
    const Stamp last = votes->last;
    if (!range_votes_are_decided(votes) && votes->last_length <= HOUR &&
        zone_wall(zone, last.wall - last.offset) != last.wall) {
        notices_add(notices, SEVERITY_WARNING, "range_or_offset",
                    "read the end of each time as an offset from UTC. If it is the end of a range, "
                    "put spaces around the dash; if not, --tz with that offset settles it.");
    }
    return votes->lead > 0;
}
