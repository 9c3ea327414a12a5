/* The fortnight of a site's traffic that the page draws. */
#pragma once

#include "db/witness.h"
#include "fit/witness/trace.h"

/* Around `event`, and within the window. */
TrafficSketch sketch_around(const Trace *trace, Span event, Span window);
