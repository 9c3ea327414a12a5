#include "report/score/last_day.h"

Span last_day_span(const Result *result) {
    const Span window = result->summary.window;
    return (Span){MAX(window.start, zone_day_start(result->zone, window.end - 1)), window.end};
}

static void review_outages(LastDay *day, const Score *site) {
    const int64_t before = day->failures;
    const bool stays = site->in_service.end > day->span.end;
    for (guint i = score_first_outage_after(site, day->span.start - 1); i < site->outage_count;
         i++) {
        const SiteOutage *outage = &site->outages[i];
        const DownSite down = {site, outage,
                               outage->end_piece > outage->first_piece &&
                                   !score_piece(site, outage->end_piece - 1)->is_full};
        day->failures += last_day_has_failure(day, outage);
        g_array_append_vals(day->down, &down, stays && outage->span.end > day->span.end ? 1 : 0);
        for (guint k = outage->first_piece; k < outage->end_piece; k++) {
            const Downtime *piece = score_piece(site, k);
            day->downtime_hours +=
                piece->depth * to_hours(span_length(span_clip(piece->span, day->span)));
        }
    }
    day->failed_sites += day->failures > before;
}

/* One that had missed its target before that day, or had closed, is no news. */
static bool is_at_risk(const LastDay *day, const Score *site) {
    Account before = site->sla.whole;
    before.downtime -= site->sla.last_day;
    return site->in_service.end > day->span.start && score_budget_spent(site) >= NEARLY_SPENT &&
           account_budget_hours(&before, site->target) >= 0;
}

static int compare_longest_first(gconstpointer left, gconstpointer right) {
    return compare_instants(&((const DownSite *)left)->outage->span.start,
                            &((const DownSite *)right)->outage->span.start);
}

static int compare_most_spent_first(gconstpointer left, gconstpointer right) {
    const double a = score_budget_spent(*(const Score *const *)left);
    const double b = score_budget_spent(*(const Score *const *)right);
    return (a < b) - (a > b);
}

void last_day_review(Result *result) {
    LastDay *day = &result->last_day;
    for (guint i = 0; i < result->sites->len; i++) {
        const Score *site = result_site(result, i);
        review_outages(day, site);
        if (is_at_risk(day, site)) {
            g_ptr_array_add(day->at_risk, (gpointer)site);
        }
    }
    g_array_sort(day->down, compare_longest_first);
    g_ptr_array_sort(day->at_risk, compare_most_spent_first);
}
