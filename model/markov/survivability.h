/* Two tiers of access points after a disaster takes the whole first tier down.
 *
 * Source: Xie, Heegaard and Jiang, "Modeling and Analysis of the Survivability of an
 * Infrastructure-based Wireless Network" (2012), the chain of eq. 1. In each tier, i working points
 * fail at rate i / mttf, and one crew repairs at rate 1 / mttr; but an empty first tier comes back
 * whole, at rate 1 / recovery. The tiers are independent, so
 *     U(t) = sum over i + j < need of P1(i, t) P2(j, t)
 * is exact. The product form (eq. 13) puts the second tier's steady state in place of P2.
 * The recovery may be Erlang: a row of like exponential stages, with the same mean in all.
 * Valid for times that are otherwise exponential, up to SURVIVABILITY_LARGEST_TIER points in a
 * tier, at least one in the first, and 1 <= need <= all points. */
#pragma once

#include "core/error.h"
#include "model/chance.h"

enum { SURVIVABILITY_LARGEST_TIER = 1000, SURVIVABILITY_MOST_STAGES = 100 };

typedef struct {
    guint size;
    double mttf;
    double mttr;
} Tier;

typedef struct {
    Tier primary;
    Tier secondary;
    guint need;
    double recovery_hours;
    bool starts_all_up; /* the second tier; otherwise it starts in its steady state */
    bool is_product_form;
    guint recovery_stages; /* at least 1 */
} Disaster;

typedef struct Survivability Survivability;

Survivability *survivability_new(const Disaster *disaster);
void survivability_free(Survivability *model);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Survivability, survivability_free)

Chance survivability_at(Survivability *model, double hours);

/* The measures of ANSI T1A1.2, for the unavailability. */
typedef struct {
    double m0; /* in the long run */
    double ma; /* just after the disaster */
    double mu; /* the largest distance from ma */
    /* Until it stays within 1% of mu from m0. NaN if the curve is flat to within rounding. */
    double relaxation_hours;
} Recovery;

MUST_CHECK bool survivability_recovery(Survivability *model, Recovery *recovery, GError **error);
