/* To save energy a cell may be switched off at night. Exports then have no sample of it, and that
 * means no traffic, where any other missing sample means nothing. */
#pragma once

#include "core/zone.h"
#include "fit/traffic/timeline.h"

/* A quick test of whether the cell has enough gaps to be worth a closer look. */
bool sleep_is_possible(const Timeline *cell);

/* The gaps in which the cell slept: those at an hour of the day at which it is missing on most
 * days, and on three at least, if it hardly ever misses eight other hours. A gap counts only if it
 * is the cell's own: its `availability`, which may be NULL, is low, or the site's other cells have
 * samples, as `reporting` says, and it lasts two hours or more. */
SpanSet *sleep_find(const Timeline *cell, const SpanSet *reporting, const Timeline *availability,
                    const Zone *zone);

/* The cell's samples, with zeros for the gaps that sleep_find gave. */
Timeline sleep_fill(const Timeline *cell, const SpanSet *sleep);
