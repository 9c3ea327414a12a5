/* Sets of sites: the network, and those with one value in a column of the site list. */
#pragma once

#include "fit/outages/site_record.h"
#include "fit/traffic/hourly.h"

typedef struct {
    const char *column;
    const char *name;
    GArray *members; /* of guint: places among the scored sites */
    Hourly *traffic; /* one for each metric */
    guint metric_count;
} SiteSet;

typedef struct {
    GPtrArray *all;      /* of SiteSet; the network is the first */
    GHashTable *of_site; /* by SiteId, arrays of its groups */
} SiteSets;

/* With no members yet. `groups` is an array of SiteGroup, whose text must outlive the sets. Their
 * traffic is laid out on the latest of the local `hours`. */
SiteSets site_sets_new(const GArray *groups, Span hours, guint metric_count);
void site_sets_clear(SiteSets *sets);

/* Adds a scored site and its traffic to the network and its groups. */
void site_sets_join(SiteSets *sets, SiteId site, guint place, const Hourly *traffic,
                    const SiteDemand *demands);

/* Once all sites have joined, drops the groups that none did. */
void site_sets_drop_empty(SiteSets *sets);

static inline const SiteSet *site_sets_at(const SiteSets *sets, guint index) {
    return g_ptr_array_index(sets->all, index);
}

static inline const guint *site_set_members(const SiteSet *set) {
    return (const guint *)set->members->data;
}

/* The scored sites, taken together. */
typedef struct {
    const SiteRecord *records;
    size_t site_count;
    OutageParts outages; /* of them all */
    const SiteSets *sets;
} Population;
