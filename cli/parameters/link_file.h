/* A model's own file of links. */
#pragma once

#include "report/result/topology.h"

/* Every row must be a link: one that was passed over would change the answer. */
MUST_CHECK Topology *link_file_read(const char *path, GError **error);
