/* What the traffic said of the tickets. */
#pragma once

#include "db/witness.h"

/* Of each list in report.json; `outscore export` has them whole. */
enum { MOST_WITNESSED = 100 };

typedef struct {
    WitnessSummary summary;
    GArray *depths;          /* of MeasuredDepth: the network's, then each kind's by demand */
    GArray *unticketed;      /* of Unticketed, costliest first */
    double *unticketed_lost; /* of each metric, for each of the first MOST_WITNESSED */
    double unticketed_hours;
    GArray *contradicted; /* of Contradiction, costliest first */
    GHashTable *sketches; /* from a SiteId to its TrafficSketch, for some of the sites */
} Witness;

Witness *witness_new(void);
void witness_free(Witness *witness);

/* These give NULL if there is none, or no witness. */
const MeasuredDepth *witness_depth(const Witness *witness, ScopeKind kind, const char *name);
const TrafficSketch *witness_sketch(const Witness *witness, SiteId site);
