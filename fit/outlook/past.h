/* The sites' records as they stood at some moment of the window: all that a forecast may know. */
#pragma once

#include "core/shrinkage/outlook.h"
#include "fit/scopes/site_sets.h"

typedef struct {
    const SiteRecord *records; /* for when they were watched, and their demands */
    size_t site_count;
    Totals *totals;
    OutageParts parts; /* by site, and then in order; one that runs across the cut is open */
    size_t *firsts;    /* each site's first part, and then their count */
    Span arrivals;     /* the time in which failures could be seen */
    bool is_cut;       /* before the window's end */
} Past;

/* At the window's end. No failure is looked for after `arrivals_end`. */
Past past_new(const Population *population, Instant arrivals_end);
/* At an earlier moment. Its outages go into `room`, which must have a place for each of all. */
Past past_until(const Population *population, Instant cut, OutagePart *room);
void past_clear(Past *past);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Past, past_clear)

/* `outlooks` has an entry for each site. */
Pool past_shrink(const Past *past, SiteOutlook *outlooks);

static inline OutageParts past_site_parts(const Past *past, size_t site) {
    const size_t count = past->firsts[site + 1] - past->firsts[site];
    return (OutageParts){count > 0 ? &past->parts.items[past->firsts[site]] : NULL, count,
                         past->parts.window, false};
}

/* Of a site's watched time, the share that was exposure: short breaks are spread evenly. */
double exposed_share(const SiteRecord *record);
double exposed_hours(const SiteRecord *record, Span span);
