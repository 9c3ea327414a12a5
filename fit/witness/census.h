/* How many sites were dark in each quarter of an hour, which tells a collector's gap from an
 * outage.
 */
#pragma once

#include "fit/witness/testimony.h"

typedef struct {
    Span range;
    int *able; /* the change in the number of sites that should have had traffic */
    int *dark; /* and in the number of those that had none */
} Census;

Census census_new(Span range);
void census_clear(Census *census);
void census_add(const Census *census, const Testimony *testimony);

/* Adds to `gaps` the times at which most sites, and two at least, were dark; and to `unheard` those
 * and the times at which no site had traffic, when a missing sample shows nothing. */
void census_find_gaps(const Census *census, SpanSet *gaps, SpanSet *unheard);
