/* What is kept of the sites, once each has been fitted and its tickets and samples let go. */
#pragma once

#include "fit/scopes/site_sets.h"
#include "fit/sites/site_fit.h"

typedef struct {
    GArray *records; /* of SiteRecord, one for each site in service in the window */
    GArray *outages; /* of OutagePart: the records', site by site */
    SiteSets sets;
    Headline previous;      /* of all sites, closed ones too */
    GArray *carried_starts; /* of the tickets that ran on into the window */
    Findings findings;
    GStringChunk *labels; /* the text of the records' causes and severities */
} ScoredSites;

/* With no site yet. `groups` is an array of SiteGroup. */
ScoredSites scored_sites_new(const GArray *groups, const Periods *periods, guint metric_count);
void scored_sites_clear(ScoredSites *scored);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ScoredSites, scored_sites_clear)

/* Takes over the fit's record. */
void scored_sites_add(ScoredSites *scored, const SiteInput *input, Span window, SiteFit *fit);

/* After the last site: puts the carried starts in order, and drops the sets with no member. */
void scored_sites_finish(ScoredSites *scored);
