/* Sources that began late or stopped early. `sources` is an array of SourceRecord. */
#pragma once

#include "fit/window/periods.h"

/* Is there a source of tickets that the previous period lacks? */
bool sources_begin_late(const GArray *sources, const Periods *periods);

void sources_warn_of_quiet(const GArray *sources, Coverage coverage, const Periods *periods,
                           const FitSettings *settings, Notices *warnings);
