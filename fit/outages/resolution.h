/* How finely the ticket system keeps time. */
#pragma once

#include "core/zone.h"

/* The coarsest of a second, 1, 5, 15 and 60 minutes and a day that far too many starts fall on. */
Seconds resolution_detect(const Instant *starts, size_t count, const Zone *zone);

/* The coarsest step up to `coarsest` that this time falls on, since sources may differ. */
Seconds resolution_of(Instant time, Seconds coarsest, const Zone *zone);
