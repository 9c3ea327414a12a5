/* A structure function as a binary decision diagram, which stays exact when components are shared.
 * BuDDy builds it, and it is then copied into a plain array, so that no global state remains. */
#pragma once

#include "model/blocks/structure.h"

enum { DIAGRAM_FAILED, DIAGRAM_WORKS, DIAGRAM_FIRST_DECISION };
enum { DIAGRAM_MOST_NODES = 1000000 };

typedef struct {
    guint part; /* rises along every path; G_MAXUINT at the two ends */
    guint if_down;
    guint if_up;
} Decision;

typedef struct {
    guint part_count;
    guint count;
    Decision *nodes; /* each comes after those it leads to, and the last is the root */
} Diagram;

MUST_CHECK Diagram *diagram_new(const Structure *structure, GError **error);
void diagram_free(Diagram *diagram);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Diagram, diagram_free)
