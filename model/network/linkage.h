/* What a piece of a mesh does for the few vertices by which it touches the rest: a weight for each
 * way in which they can be down, or up and joined to each other or to the head, vertex 0. */
#pragma once

#include "model/chance.h"
#include "model/network/elimination.h"

#include <stdint.h>

typedef struct Linkage Linkage;

/* A piece with nothing in it. */
Linkage *linkage_of_nothing(void);
Linkage *linkage_of_vertex(guint vertex, Chance chance);
/* `other` may be the head. The ends' own chances are not included. */
Linkage *linkage_of_edge(guint vertex, guint other, Chance chance);
void linkage_free(Linkage *linkage);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Linkage, linkage_free)

/* Two pieces with no part in common, as one. Their vertices together must fit in a Boundary. Only
 * those in `keep` remain; NULL keeps all.
 * Each pair of states is a step taken from `budget`. NULL if that is too small, or a piece is. */
Linkage *linkage_join(const Linkage *a, const Linkage *b, const Boundary *keep, int64_t *budget);

/* For a piece with one vertex: that it is up and joined to the head. */
Chance linkage_service(const Linkage *linkage);
