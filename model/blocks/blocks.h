/* Block diagrams of independent components.
 *
 * Source: McDermott, "A primer on reliability as applied to amateur radio packet networks", for
 * series (the product of A) and parallel (1 - the product of 1 - A); Traylor, "Modelling Network
 * Reliability More Simply Using Probability", for any structure function. At each decision,
 *     P(works) = p P(works | the component is up) + q P(works | it is down).
 * Availabilities give the long-run availability, with a crew for each component; exp(-t / MTBF)
 * gives the reliability with no repair. Valid for any diagram within the limits of diagram.h. */
#pragma once

#include "model/blocks/diagram.h"
#include "model/chance.h"

Chance blocks_chance(const Diagram *diagram, const Chance *parts);

/* Birnbaum's importance of each part: P(works | it is up) - P(works | it is down). NaN in the rare
 * case that rounding would swamp it and summing it directly is too much work. */
void blocks_importance(const Diagram *diagram, const Chance *parts, double *importance);
