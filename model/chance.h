/* The probability that something works, with its complement. Both are computed directly, since 1
 * minus a number near 1 has no digits left. */
#pragma once

#include <math.h>

typedef struct {
    double up;
    double down;
} Chance;

#define CHANCE_CERTAIN ((Chance){1, 0})
#define CHANCE_NEVER ((Chance){0, 1})

/* Availability, MTBF / (MTBF + MTTR). An MTBF that is infinite or NaN never fails. */
static inline Chance chance_of_repairable(double mtbf, double mttr) {
    return isfinite(mtbf) ? (Chance){mtbf / (mtbf + mttr), mttr / (mtbf + mttr)} : CHANCE_CERTAIN;
}

/* Survival of a cumulative hazard, such as time / MTBF. */
static inline Chance chance_of_hazard(double hazard) {
    return (Chance){exp(-hazard), -expm1(-hazard)};
}

/* That two independent things both work. */
static inline Chance chance_both(Chance a, Chance b) {
    return (Chance){a.up * b.up, fmin(1, a.down + a.up * b.down)};
}

/* That at least one of two independent things works. */
static inline Chance chance_either(Chance a, Chance b) {
    return (Chance){fmin(1, a.up + a.down * b.up), a.down * b.down};
}

/* Takes out the rounding by which two long sums miss 1. */
static inline Chance chance_normalised(Chance chance) {
    const double total = chance.up + chance.down;
    return (Chance){chance.up / total, chance.down / total};
}

/* a.up - b.up, from whichever side keeps more digits. */
static inline double chance_difference(Chance a, Chance b) {
    return a.up + b.up < 1 ? a.up - b.up : b.down - a.down;
}
