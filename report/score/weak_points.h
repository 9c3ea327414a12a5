/* Single points of failure, and how many scored sites lie behind each. */
#pragma once

#include "model/network/blame.h"
#include "report/result/result.h"

/* Fills the service's two lists, and each site's `depends_on` and `dependents`. */
void weak_points_find(const Result *result, const MeshTree *tree, const Blame *blame);
