/* How far the true MTBFs and MTTRs may lie from their outlooks, judged from the stored fit.
 *
 * A record reaches as far as its interval. The other sites tell about a site too, the more so the
 * more alike they are, and the two combine as precisions do. What the sites' own doubts leave
 * unexplained of the network's interval, such as storms, is common to all of them. */
#pragma once

#include "cli/parameters/parameters.h"
#include "report/result/result.h"

/* About one parameter. */
typedef struct {
    Doubt *each; /* for each site in the result's order, and then for a set of sites */
    guint count;
    Reach common;
} Doubts;

/* The parameter is the MTBF or the MTTR, and the set a group or the network. Free `each`. */
Doubts doubts_estimate(const Result *result, const Score *set, Parameter parameter);

/* Without their symptoms the records are shorter, and say less. */
void doubts_widen_to_own(Doubts *doubts, const Result *result);

guint doubts_count_used(const Doubts *doubts);
void doubts_forget_use(const Doubts *doubts);
