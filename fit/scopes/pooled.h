/* The scopes that pool many sites: the network, its groups, and its causes and severities. */
#pragma once

#include "core/work_queue.h"
#include "fit/scopes/scope.h"
#include "fit/scopes/site_sets.h"

/* Appends to `figures` those of each set, and then those of each cause and severity. `dispersions`
 * has room for one of each set. */
MUST_CHECK bool pooled_estimate(const Population *population, ScopeRules rules, WorkQueue *queue,
                                GArray *figures, Dispersion *dispersions, LoadDependence *load,
                                GError **error);
