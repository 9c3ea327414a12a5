/* The one pass over the sites: each is read, fitted on any thread, stored and let go. */
#pragma once

#include "core/work_queue.h"
#include "fit/sites/scored_sites.h"

/* Writes each scored site's outages and profiles, and appends its own to `figures`. Fails if there
 * is no such site. `scored` must be cleared even then. */
MUST_CHECK bool site_pass_run(Db *db, const Inventory *inventory, const SiteRules *rules,
                              WorkQueue *queue, Progress progress, ScoredSites *scored,
                              GArray *figures, GError **error);
