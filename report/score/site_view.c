#include "report/score/site_view.h"

#include "model/loss.h"
#include "report/score/calendar.h"
#include "report/score/outage_list.h"

SiteView site_view_new(const Result *result) {
    return (SiteView){NULL, g_array_new(FALSE, FALSE, sizeof(OutageTimes)),
                      g_new(WeekProfile, result->metrics->len), g_new(bool, result->metrics->len),
                      g_array_sized_new(FALSE, FALSE, sizeof(double), 1)};
}

void site_view_clear(SiteView *view) {
    g_array_unref(view->outages);
    g_free(view->profiles);
    g_free(view->has_profile);
    g_array_unref(view->lost);
}

bool site_view_read(SiteView *view, Db *db, const Result *result, Score *score, GError **error) {
    const SiteId site = score->fit->site;
    const guint metrics = result->metrics->len;
    view->score = score;
    score->downtime = g_array_new(FALSE, FALSE, sizeof(Downtime));
    bool ok = db_downtime_read(db, site, score->downtime, result->texts, error) &&
              db_outages_read(db, site, view->outages, result->texts, error);
    g_array_set_size(view->lost, score->downtime->len * metrics);
    for (guint k = 0; ok && k < metrics; k++) {
        ok = db_profile_read(db, site, metrics_at(result->metrics, k)->name, &view->profiles[k],
                             &view->has_profile[k], error);
        for (guint i = 0; ok && i < score->downtime->len; i++) {
            const Downtime *piece = score_piece(score, i);
            g_array_index(view->lost, double, i *metrics + k) =
                view->has_profile[k]
                    ? piece->depth *
                          week_profile_integrate(&view->profiles[k], result->zone, piece->span)
                    : NAN;
        }
    }
    return ok;
}

static void add_to_day(const Result *result, const Score *site, const OutageTimes *times,
                       const ListedOutage *outage, Headline *begun) {
    const Reliability *reliability = &site->fit->reliability;
    const double share = result_share_in_service(result, site);
    begun->failures += times->is_failure;
    begun->repairs += times->is_repaired;
    begun->impaired_hours += outage->impaired_hours;
    begun->downtime_hours += outage->downtime_hours;
    for (guint k = 0; k < result->metrics->len; k++) {
        add_known(&begun->metrics[k].lost, outage->lost[k]);
        add_known(&begun->metrics[k].loss,
                  share * loss_expected(outage->downtime_hours / reliability->exposure_hours,
                                        site->metrics[k].mean));
    }
}

/* Sums the outage's pieces from `piece` on, and returns the first piece after them. */
static guint sum_pieces(const SiteView *view, const Result *result, guint piece,
                        ListedOutage *outage) {
    const Score *score = view->score;
    for (guint k = 0; k < result->metrics->len; k++) {
        outage->lost[k] = view->has_profile[k] ? 0 : NAN;
    }
    Instant reach = INSTANT_DAWN;
    for (; piece < score->downtime->len &&
           score_piece(score, piece)->outage_start == outage->span.start;
         piece++) {
        outage->impaired_hours += to_hours(span_extend(&reach, score_piece(score, piece)->span));
        outage->downtime_hours += downtime_hours(score_piece(score, piece));
        for (guint k = 0; k < result->metrics->len; k++) {
            outage->lost[k] += site_view_lost(view, result, piece)[k];
        }
    }
    const int lead = result->summary.lead_metric;
    outage->cost = lead >= 0 ? fmax(0, outage->lost[lead]) : outage->downtime_hours;
    return piece;
}

static void trace_outages(const SiteView *view, Result *result) {
    Score *site = view->score;
    const gsize metrics = result->metrics->len;
    site->outage_count = view->outages->len;
    site->outages = g_new(SiteOutage, site->outage_count);
    site->outages_lost = g_new(double, metrics * site->outage_count + 1);
    guint last_failed = G_MAXUINT;
    for (guint i = 0, piece = 0; i < site->outage_count; piece = site->outages[i++].end_piece) {
        const OutageTimes *times = &g_array_index(view->outages, OutageTimes, i);
        ListedOutage outage = {site->fit->site, site->fit->name, times->span,
                               .lost = &site->outages_lost[i * metrics]};
        const guint end = sum_pieces(view, result, piece, &outage);
        site->outages[i] = (SiteOutage){times->span,
                                        times->cause,
                                        times->ticket_ids,
                                        outage.downtime_hours,
                                        .first_piece = piece,
                                        .end_piece = end,
                                        .is_failure = times->is_failure,
                                        .is_repaired = times->is_repaired};
        outage_list_offer(&result->costliest, outage);
        if (times->span.end == INSTANT_FOREVER) {
            outage_list_offer(&result->open, outage);
        }
        if (times->is_failure) {
            const guint index = calendar_find(&result->calendar, times->span.start);
            Day *day = calendar_day(&result->calendar, index);
            add_to_day(result, site, times, &outage, &day->begun);
            day->failed_sites += index != last_failed;
            last_failed = index;
        }
    }
}

void site_view_add_to_result(const SiteView *view, Result *result) {
    Score *score = view->score;
    const int lead = result->summary.lead_metric;
    const bool has_lead = lead >= 0 && view->has_profile[lead];
    const double share = result_share_in_service(result, score);
    WeekProfile cost;
    for (int hour = 0; hour < HOURS_PER_WEEK; hour++) {
        cost.hours[hour] = has_lead ? view->profiles[lead].hours[hour] : (lead < 0);
        result->calendar.demand.hours[hour] += has_lead ? share * cost.hours[hour] : 0;
        score->peak = has_lead ? fmax(score->peak, cost.hours[hour]) : NAN;
    }
    for (int hour = 0; score->peak > 0 && hour < HOURS_PER_WEEK; hour++) {
        score->sketch[hour] = (uint8_t)lround(100 * cost.hours[hour] / score->peak);
    }
    for (guint i = 0; i < score->downtime->len; i++) {
        calendar_add_downtime(&result->calendar, result->zone, score_piece(score, i), &cost);
    }
    trace_outages(view, result);
}
