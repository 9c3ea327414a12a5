/* n like devices with repair crews, which fail as a system once k are down.
 *
 * Source: Cerda-Alabern, Gemmi and Maccari, "Reliability Analysis in a Wireless ISP" (2023).
 * From i failed devices the chain goes up at rate (n - i) / mttf and down at rate
 * r(i) = min(i, crews) / mttr; the paper has one crew. The mean time from i to i + 1 is
 * T(i) = (1 + T(i - 1) r(i)) mttf / (n - i), and R(t) is the chance of not yet having reached k.
 * This follows the chain where the paper's eq. 2 to 4 are misprinted, and avoids eq. 16, which
 * cancels when repair is fast.
 * Valid for exponential times, 1 <= k <= n and k <= REDUNDANCY_LARGEST_K. */
#pragma once

#include "core/error.h"
#include "model/chance.h"

enum { REDUNDANCY_LARGEST_K = 1000, REDUNDANCY_LARGEST_N = 1000000000 };

typedef struct {
    guint n;
    guint k;
    double mttf;
    double mttr;       /* infinite: no repair */
    double mttr_ratio; /* if above 0, the MTTR is this share of the MTTF instead */
    guint crews;       /* at least 1 */
} Redundancy;

double redundancy_mttr(const Redundancy *system);

/* Infinite where it is past the range of a double. */
double redundancy_mttf(const Redundancy *system);

/* The mean time to failure, over that with k = 1. */
double redundancy_gain(const Redundancy *system);

/* The long-run share of state k, when it too is repaired. */
double redundancy_unavailability(const Redundancy *system);

/* The long-run shares of 0 to k devices down, so k + 1 of them. None fails while k are down. */
void redundancy_states(const Redundancy *system, double *shares);

void redundancy_reliability(const Redundancy *system, const double *hours, size_t count,
                            Chance *reliability);

/* The inverses set the devices' MTTF so that the target, between 0 and 1, is just met. */
MUST_CHECK bool redundancy_require_reliability(Redundancy *system, double target, double hours,
                                               GError **error);
/* Needs a fixed, finite MTTR. */
MUST_CHECK bool redundancy_require_unavailability(Redundancy *system, double target,
                                                  GError **error);
