/* A pass over the sites: each is read, fitted on any thread, stored and let go. */
#pragma once

#include "core/work_queue.h"
#include "fit/sites/scored_sites.h"
#include "fit/witness/hearing.h"

typedef struct {
    ScoredSites scored;
    GArray *figures; /* of Figures, one for each scored site */
    Hearing hearing; /* concluded */
} SitePass;

void site_pass_clear(SitePass *pass);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SitePass, site_pass_clear)

/* Writes each scored site's outages and profiles, unless the rules want only the hearing. Fails if
 * there is no such site. `pass` must be cleared even then. */
MUST_CHECK bool site_pass_run(Db *db, const Inventory *inventory, const SiteRules *rules,
                              WorkQueue *queue, Progress progress, SitePass *pass, GError **error);
