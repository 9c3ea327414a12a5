/* A stretch of time that comes again, at the same time of the local day. */
#pragma once

#include "core/span.h"
#include "core/zone.h"

typedef enum { REPEAT_NEVER, REPEAT_DAILY, REPEAT_WEEKLY, REPEAT_MONTHLY, REPEAT_COUNT } Repeat;

/* Never has the empty name. */
extern const char *const REPEAT_NAMES[REPEAT_COUNT];

/* Whatever its case; REPEAT_COUNT if it is none of them. */
Repeat repeat_from_name(const char *name);

/* The least time from one start to the next, by the clock. */
Seconds repeat_step(Repeat repeat);

typedef struct {
    Span first;
    Repeat repeat;
    Instant until; /* none starts from then on */
    const Zone *zone;
} Recurrence;

/* Adds those after the first that touch `range`. A month too short for the day has it on its last.
 */
void recurrence_expand(const Recurrence *recurrence, Span range, SpanSet *spans);

/* The midnight that begins the month `later` months after that of `wall`. */
WallTime month_start(WallTime wall, int later);
