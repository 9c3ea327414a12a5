#include "report/result/score.h"

#include <string.h>

/* A site that is exactly on target must not miss it through rounding. */
#define SLACK_HOURS 1e-7

double score_unavailability(const Score *score) {
    const Reliability *reliability = &score->fit->reliability;
    return isnan(reliability->availability)
               ? NAN
               : reliability->downtime_hours / reliability->exposure_hours;
}

double score_budget_hours(const Score *score) {
    const Reliability *reliability = &score->fit->reliability;
    const double budget =
        (1 - score->target) * reliability->exposure_hours - reliability->downtime_hours;
    if (isnan(reliability->availability)) {
        return NAN;
    }
    return fabs(budget) < SLACK_HOURS ? 0 : budget;
}

bool score_misses_target(const Score *score) {
    return score_budget_hours(score) < 0;
}

int score_compare_families(const Score *a, const Score *b) {
    const int order = (int)a->fit->kind - (int)b->fit->kind;
    return order != 0 ? order : strcmp(a->fit->column, b->fit->column);
}
