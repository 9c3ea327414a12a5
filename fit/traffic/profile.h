/* The weekly profile: the mean of a series in each local hour of the week. */
#pragma once

#include "core/week.h"
#include "fit/traffic/hourly.h"
#include "fit/traffic/timeline.h"

typedef struct {
    const Zone *zone;
    Span range;                    /* samples that start outside it are left out */
    const SpanSet *disturbed;      /* so are samples that overlap it */
    bool takes_slightly_disturbed; /* unless for a tenth of their length at most */
} ProfileRules;

typedef struct {
    WeekProfile profile;
    int hours_seen; /* of the 168; with none, the profile is all zeros */
    Span reach;     /* of the samples in range, disturbed or not */
} ProfileFit;

/* A sample counts in every hour it covers, by the time it spends there. An hour with no sample
 * takes the mean of that hour on other days, or else the mean of all hours seen. The same
 * samples are added to `hourly`, as far as it reaches. */
ProfileFit profile_fit(const Timeline *timeline, ProfileRules rules, Hourly *hourly);

/* The site's profile is the sum of its cells', or their mean. A cell that came or went counts for
 * the share of the time that it was there, so that a cell and its replacement don't both count in
 * full. */
ProfileFit profile_join_cells(const ProfileFit *cells, size_t count, bool is_mean);
