/* Whether the data cover the window. Time with no export looks just like time with no failure. */
#pragma once

#include "core/notice.h"
#include "core/span.h"
#include "core/zone.h"

typedef struct {
    const Instant *starts; /* of the rows of tickets, in order; very old ones may be missing */
    size_t count;
    Span tickets; /* from the first start to the last time named; SPAN_NONE without tickets */
    Span traffic;
} Coverage;

void coverage_check(Coverage coverage, Span window, bool is_start_chosen, const Zone *zone,
                    Notices *warnings);

/* Whether the tickets alone, whatever the traffic, leave no serious doubt that they cover it. */
bool coverage_has_tickets_for(Coverage coverage, Span period, const Zone *zone);

/* Where the tickets stop starting; without any, the window's end. */
static inline Instant coverage_last_start(Coverage coverage, Span window) {
    return coverage.count > 0 ? coverage.starts[coverage.count - 1] : window.end;
}
