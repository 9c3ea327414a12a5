#include "report/score/site_outages.h"

#include "db/contract.h"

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

bool site_outages_keep(const SiteView *view, Db *db, const Result *result, GError **error) {
    Score *site = view->score;
    g_autoptr(GArray) texts = g_array_new(FALSE, FALSE, sizeof(OutageText));
    if (!db_outage_texts_read(db, site->fit->site, texts, result->texts, error)) {
        return false;
    }
    const gsize metrics = result->metrics->len;
    site->outage_count = MIN(view->outages->len, texts->len);
    site->outages = g_new(SiteOutage, site->outage_count);
    site->outages_lost = g_new(double, metrics * site->outage_count + 1);
    for (guint i = 0, piece = 0; i < site->outage_count; piece = site->outages[i++].end_piece) {
        const OutageTimes *times = &g_array_index(view->outages, OutageTimes, i);
        const OutageText *text = &g_array_index(texts, OutageText, i);
        site->outages[i] =
            (SiteOutage){times->span,          text->cause,        text->ticket_ids,
                         .first_piece = piece, .end_piece = piece, .is_failure = times->is_failure};
        sum_pieces(view, result, &site->outages[i], &site->outages_lost[i * metrics]);
    }
    return true;
}
