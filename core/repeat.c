#include "core/repeat.h"

const char *const REPEAT_NAMES[REPEAT_COUNT] = {"", "daily", "weekly", "monthly"};

Repeat repeat_from_name(const char *name) {
    Repeat repeat = 0;
    while (repeat < REPEAT_COUNT && g_ascii_strcasecmp(name, REPEAT_NAMES[repeat]) != 0) {
        repeat++;
    }
    return repeat;
}

Seconds repeat_step(Repeat repeat) {
    static const Seconds STEPS[REPEAT_COUNT] = {INSTANT_FOREVER, DAY, WEEK, 4 * WEEK};
    return STEPS[repeat];
}

WallTime month_start(WallTime wall, int later) {
    const Date date = date_of_wall(wall);
    const int month = date.month - 1 + later;
    WallTime start = 0;
    return date_to_wall((Date){date.year + month / 12, month % 12 + 1, 1}, &start)
               ? start
               : INSTANT_FOREVER;
}

/* By how much the clock is ahead of `start` at that turn. */
static Seconds shift_of(Repeat repeat, WallTime start, int turn) {
    if (repeat != REPEAT_MONTHLY) {
        return turn * repeat_step(repeat);
    }
    const WallTime day = floor_to(start, DAY);
    const WallTime same_day = month_start(start, turn) + day - month_start(start, 0);
    return MIN(same_day, month_start(start, turn + 1) - DAY) - day;
}

void recurrence_expand(const Recurrence *recurrence, Span range, SpanSet *spans) {
    const Zone *zone = recurrence->zone;
    const WallTime start = zone_wall(zone, recurrence->first.start);
    const WallTime end = zone_wall(zone, recurrence->first.end);
    const Seconds longest_step =
        recurrence->repeat == REPEAT_MONTHLY ? 31 * DAY : repeat_step(recurrence->repeat);
    const Seconds passed = range.start - recurrence->first.end - DAY;
    for (int turn = (int)MAX(1, passed / longest_step);; turn++) {
        const Seconds shift = shift_of(recurrence->repeat, start, turn);
        const Span span = {zone_resolve(zone, start + shift).earlier,
                           zone_resolve(zone, end + shift).earlier};
        if (span.start >= MIN(recurrence->until, range.end)) {
            return;
        }
        if (span.end >= range.start) {
            span_set_add(spans, span);
        }
    }
}
