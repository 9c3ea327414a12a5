#include "report/result/score.h"

#include <string.h>

guint score_first_outage_after(const Score *site, Instant time) {
    guint first = 0;
    for (guint count = site->outage_count; count > 0;) {
        const guint half = count / 2;
        const bool is_over = site->outages[first + half].span.end <= time;
        first += is_over ? half + 1 : 0;
        count = is_over ? count - half - 1 : half;
    }
    return first;
}

double score_unavailability(const Score *score) {
    const Reliability *reliability = &score->fit->reliability;
    return isnan(reliability->availability)
               ? NAN
               : reliability->downtime_hours / reliability->exposure_hours;
}

double score_budget_hours(const Score *score) {
    return account_budget_hours(&score->sla.whole, score->target);
}

double score_budget_spent(const Score *score) {
    const double used = score->sla.whole.downtime / HOUR;
    return used / ((1 - score->target) * to_hours(score->sla.whole.exposure));
}

bool score_misses_target(const Score *score) {
    return score_budget_hours(score) < 0;
}

guint score_months_missed(const Score *score, const Contract *contract) {
    guint count = 0;
    for (guint i = 0; i < contract->months->len; i++) {
        count += account_budget_hours(&score->sla.months[i], score->target) < 0;
    }
    return count;
}

int score_compare_families(const Score *a, const Score *b) {
    const int order = (int)a->fit->kind - (int)b->fit->kind;
    return order != 0 ? order : strcmp(a->fit->column, b->fit->column);
}
