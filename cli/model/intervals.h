/* Carries the doubt about fitted parameters into a model's results, by asking it again.
 *
 * Each independent doubt moves a result, on the scale of its logarithm or its log odds, and the
 * moves on each side add up as squares. A lone or common doubt is followed to both ends of its
 * interval (Zou and Donner's MOVER). The sites' own doubts average out, so each is followed a short
 * way and scaled up (the delta method); where they are many, all move at once with random signs,
 * whose mean square is the same sum (Hutchinson's estimator). */
#pragma once

#include "cli/model/doubts.h"
#include "cli/model/model.h"

/* `doubts` has those of the MTBF and of the MTTR, marked as used by the answer. */
MUST_CHECK bool intervals_add(const Model *model, const Options *options, ModelContext context,
                              const Doubts *doubts, ModelAnswer *answer, GError **error);
