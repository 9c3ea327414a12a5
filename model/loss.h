/* Expected loss of a periodic utility under exponential failures and any repair time:
 *     loss = MTTR / (MTBF + MTTR) x mean = (1 - availability) x mean,
 * eq. 13 and 15 of the utility-loss paper. Valid in the long run, while failures don't depend on
 * the load. The second form, used here, is defined in a window with no failure or no repair too. */
#pragma once

/* NaN where either argument is. */
static inline double loss_expected(double unavailability, double mean) {
    return unavailability * mean;
}
