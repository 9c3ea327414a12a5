#include "report/score/site_outages.h"

static void sum_pieces(const SiteView *view, const Result *result, SiteOutage *outage,
                       double *lost) {
    const Score *site = view->score;
    for (guint k = 0; k < result->metrics->len; k++) {
        lost[k] = view->has_profile[k] ? 0 : NAN;
    }
    for (; outage->end_piece < site->downtime->len &&
           score_piece(site, outage->end_piece)->outage_start == outage->span.start;
         outage->end_piece++) {
        outage->downtime_hours += downtime_hours(score_piece(site, outage->end_piece));
        for (guint k = 0; k < result->metrics->len; k++) {
            lost[k] += site_view_lost(view, result, outage->end_piece)[k];
        }
    }
}

void site_outages_keep(const SiteView *view, const Result *result) {
    Score *site = view->score;
    const gsize metrics = result->metrics->len;
    site->outage_count = view->outages->len;
    site->outages = g_new(SiteOutage, site->outage_count);
    site->outages_lost = g_new(double, metrics * site->outage_count + 1);
    for (guint i = 0, piece = 0; i < site->outage_count; piece = site->outages[i++].end_piece) {
        const OutageTimes *times = &g_array_index(view->outages, OutageTimes, i);
        site->outages[i] = (SiteOutage){times->span,
                                        times->cause,
                                        times->ticket_ids,
                                        .first_piece = piece,
                                        .end_piece = piece,
                                        .is_failure = times->is_failure,
                                        .is_repaired = times->is_repaired};
        sum_pieces(view, result, &site->outages[i], &site->outages_lost[i * metrics]);
    }
}
