/* An estimate for a mesh that is too wide to solve: draws states at random, and counts how often
 * each vertex has no working path to the head, vertex 0. A vertex's own failures are not counted,
 * since their chance is known. */
#pragma once

#include "model/chance.h"
#include "model/network/graph.h"

typedef struct {
    Chance estimate;
    Chance best; /* the ends of Wilson's 95% interval, with continuity correction */
    Chance worst;
} Estimate;

void mesh_sample(const Graph *mesh, const Chance *vertices, const Chance *edges, guint samples,
                 GRand *random, Estimate *has_path);
