/* An outage's downtime as the contract divides it. */
#pragma once

#include "fit/outages/history.h"

/* An array of Piece, or NULL if none of its tickets is excused. The other tickets keep all the
 * depth that they would have alone, and the rest of the outage's falls to the excused ones. */
GArray *excuses_divide(const History *history, const Outage *outage);
