/* Minimal path sets (enough to keep the system up) and cut sets (enough to bring it down).
 *
 * Rauzy's recursion: with f1 and f0 the function once a part is in or out of the set,
 *     minimal(f) = minimal(f0) + part x (those of minimal(f1) that don't satisfy f0).
 * The family is kept as a zero-suppressed diagram, so it can be counted without being listed. */
#pragma once

#include "model/blocks/diagram.h"

/* The listing stops once its sets have this many members between them. */
enum { MINIMAL_SETS_MOST_MEMBERS = 200000 };

typedef enum { SETS_OF_PATHS, SETS_OF_CUTS } SetKind;

/* Returns up to `most` sets, the smallest first, each a GArray of part indices. `total` is how many
 * there are; where finding them is past the limit it is NaN, and none are listed. */
GPtrArray *minimal_sets(const Diagram *diagram, SetKind kind, guint most, double *total);
