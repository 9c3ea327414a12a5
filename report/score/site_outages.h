/* Keeps a site's outages in its score, for the contract and the incidents. */
#pragma once

#include "report/score/site_view.h"

MUST_CHECK bool site_outages_keep(const SiteView *view, Db *db, const Result *result,
                                  GError **error);
