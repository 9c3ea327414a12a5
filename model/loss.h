/* Expected loss of a periodic utility under exponential failures and any repair time:
 *     loss = MTTR / (MTBF + MTTR) x mean = (1 - availability) x mean.
 * The second form, used here, is defined in a window with no failure or no repair too. */
#pragma once

/* NaN where either argument is. */
double loss_expected(double unavailability, double mean);
