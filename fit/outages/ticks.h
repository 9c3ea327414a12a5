/* The time that the up-time clocks count: microseconds from the window's start, so that spread-out
 * times never tie. It stands still while all sites are in maintenance, so those windows break no
 * site's up-time into more spans. */
#pragma once

#include "core/span.h"

#define TICKS_PER_SECOND INT64_C(1000000)

/* `later` is in ticks, and is added to `time`. */
static inline int64_t ticks_at(const SpanIndex *common, Instant origin, Instant time,
                               int64_t later) {
    if (common->set->len == 0) {
        return (time - origin) * TICKS_PER_SECOND + later;
    }
    const Instant second = time + later / TICKS_PER_SECOND;
    const int64_t rest = later % TICKS_PER_SECOND;
    const bool is_still = rest > 0 && span_set_covers(common->set, (Span){second, second});
    return (second - origin - span_index_overlap(common, (Span){origin, second})) *
               TICKS_PER_SECOND +
           (is_still ? 0 : rest);
}
