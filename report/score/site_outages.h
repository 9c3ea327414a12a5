/* Keeps a site's outages in its score, for the contract and the incidents. */
#pragma once

#include "report/score/site_view.h"

void site_outages_keep(const SiteView *view, const Result *result);
