#include "ingest/layout/range_stamps.h"

void range_stamps_see(RangeStamps *stamps, const char *text) {
    Stamp stamp;
    Seconds length = 0;
    if (stamp_parse_range(text, DATE_ORDER_UNKNOWN, &stamp, &length) == STAMP_INVALID) {
        stamps->lead -= stamp_parse(text, DATE_ORDER_UNKNOWN, &stamp) != STAMP_INVALID;
        return;
    }
    if (stamp_parse(text, DATE_ORDER_UNKNOWN, &stamp) == STAMP_INVALID) {
        stamps->lead++;
    } else if (stamps->count > 0 && (stamp.wall - stamps->last.wall) % DAY != 0) {
        stamps->lead += length == stamps->last_length ? 1 : -1;
    }
    stamps->count++;
    stamps->last = stamp;
    stamps->last_length = length;
}

bool range_stamps_are_decided(const RangeStamps *stamps) {
    return stamps->count == 0 || stamps->lead != 0;
}

bool range_stamps_settle(const RangeStamps *stamps, const Zone *zone, Notices *notices) {
    const Stamp last = stamps->last;
    if (!range_stamps_are_decided(stamps) && stamps->last_length <= HOUR &&
        zone_wall(zone, last.wall - last.offset) != last.wall) {
        notices_add(notices, SEVERITY_WARNING, "range_or_offset",
                    "read the end of each time as an offset from UTC. If it is the end of a range, "
                    "put spaces around the dash; if not, --tz with that offset settles it.");
    }
    return stamps->lead > 0;
}
