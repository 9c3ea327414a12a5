/* Each site's service availability: the chance that it is up, and that some path of working sites
 * and links leads from it to a working gateway.
 *
 * This is the structure function of blocks.h for a graph. Meshes share only their heads, so
 *     service(site) = service(head of its mesh) x P(it is up and joined to the head | head is up).
 * Valid for sites and links that fail independently. Exact unless a mesh on the way is past the
 * budget, in which case that mesh's factor is a seeded estimate. */
#pragma once

#include "model/network/mesh_sample.h"
#include "model/network/mesh_tree.h"

#include <stdint.h>

typedef struct {
    /* Steps of linkage.h for one mesh; all meshes together get twice as many. Besides, each gets a
     * ten-thousandth of it for every link, so that narrow meshes never run out. */
    int64_t budget;
    guint samples; /* 0: from 1,000 to 1,000,000, fewer the more there is to estimate */
    guint32 seed;
} NetworkEffort;

#define NETWORK_DEFAULT_EFFORT ((NetworkEffort){.budget = 50000000, .seed = 1})

typedef struct {
    Estimate chance; /* all three are equal if it is exact */
    bool is_exact;
} Service;

/* Both outputs have an entry for each site. `within_mesh`, the second factor above, may be NULL.
 * A site with no path to a gateway never has service. */
void network_service(const MeshTree *tree, const Chance *sites, const Chance *links,
                     NetworkEffort effort, Service *service, Service *within_mesh);
