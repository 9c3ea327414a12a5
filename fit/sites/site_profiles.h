/* A site's weekly profile of each metric, from the best samples that it has. */
#pragma once

#include "fit/input/site_input.h"
#include "fit/sites/findings.h"
#include "fit/traffic/profile.h"
#include "fit/window/periods.h"

typedef struct {
    guint count;
    ProfileFit *fits; /* one for each metric, as is `hourly` */
    Hourly *hourly;
    GHashTable *cell_shares;   /* as in DepthRules; NULL unless a ticket needs one */
    bool found[FINDING_COUNT]; /* what is odd about its traffic */
    bool wants_more_samples;   /* it has a series of some metric, but no clear sample in range */
} SiteProfiles;

/* Traffic in the `disturbed` times is not demand. */
SiteProfiles site_profiles_fit(const SiteInput *input, GArray *lead_lines, const SpanSet *disturbed,
                               const Metrics *metrics, int lead_metric, const Periods *periods,
                               const Zone *zone);
void site_profiles_clear(SiteProfiles *profiles);

/* NULL if nothing is known of that metric, or it is -1. */
static inline const WeekProfile *site_profile_of(const SiteProfiles *profiles, int metric) {
    const bool is_known = metric >= 0 && profiles->fits[metric].hours_seen > 0;
    return is_known ? &profiles->fits[metric].profile : NULL;
}
