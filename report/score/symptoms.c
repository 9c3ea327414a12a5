#include "report/score/symptoms.h"

#include "model/network/cutoff.h"

static GArray *find_cutoffs(const Backhaul *backhaul) {
    g_autoptr(GArray) outages = g_array_new(FALSE, FALSE, sizeof(SiteSpan));
    for (guint v = 0; v < backhaul->topology->names->len; v++) {
        const Score *site = backhaul->scores[v];
        for (guint i = 0; site != NULL && i < site->downtime->len; i++) {
            const SiteSpan outage = {v, score_piece(site, i)->span};
            g_array_append_val(outages, outage);
        }
    }
    return cutoff_find(backhaul->graph, backhaul->is_root, outages);
}

/* Takes the pieces of one outage, from `first` on, and returns their end. */
static guint judge_outage(Score *site, guint first, const SpanSet *cut_off, Seconds *own) {
    Downtime *pieces = &g_array_index(site->downtime, Downtime, 0);
    Seconds left = 0;
    guint end = first;
    for (; end < site->downtime->len && pieces[end].outage_start == pieces[first].outage_start;
         end++) {
        const Seconds length = span_length(pieces[end].span);
        const Seconds hidden = span_set_overlap(cut_off, pieces[end].span);
        /* Removing this piece's cause would not have brought service back in that time. */
        pieces[end].shared = MIN(length, pieces[end].shared + hidden);
        left += length - hidden;
    }
    for (guint i = first; i < end; i++) {
        pieces[i].is_symptom = left == 0;
    }
    *own += left;
    return end;
}

static bool take_out(Db *db, Score *site, const SpanSet *cut_off, GError **error) {
    g_autoptr(GArray) outages = g_array_new(FALSE, FALSE, sizeof(OutageTimes));
    if (!db_outage_times_read(db, site->fit->site, outages, error)) {
        return false;
    }
    Seconds own = 0;
    for (guint i = 0, piece = 0; i < outages->len && piece < site->downtime->len; i++) {
        const OutageTimes *outage = &g_array_index(outages, OutageTimes, i);
        const Downtime *first = score_piece(site, piece);
        if (first->outage_start != outage->span.start) {
            continue;
        }
        piece = judge_outage(site, piece, cut_off, &own);
        if (first->is_symptom) {
            site->own.symptoms++;
            site->own.failures -= outage->is_failure;
            site->own.repairs -= outage->is_repaired;
        }
    }
    site->own.downtime_hours = to_hours(own);
    return true;
}

/* The outlook was fitted to all outages. It keeps the shares of failures and of downtime that were
 * the site's own. */
static void thin_stake(Score *site) {
    const Reliability *all = &site->fit->reliability;
    const double downtime = site->own.downtime_hours / all->downtime_hours;
    const double failures =
        site->own.failures > 0 ? (double)site->own.failures / (double)all->failures : downtime;
    site->stake.mtbf_hours /= failures;
    site->stake.mttr_hours *= failures > 0 ? downtime / failures : 0;
}

static int by_site(gconstpointer left, gconstpointer right) {
    const guint a = ((const SiteSpan *)left)->site;
    const guint b = ((const SiteSpan *)right)->site;
    return (a > b) - (a < b);
}

bool symptoms_separate(Db *db, const Result *result, GError **error) {
    for (guint i = 0; i < result->sites->len; i++) {
        Score *site = &g_array_index(result->sites, Score, i);
        const Reliability *all = &site->fit->reliability;
        site->own = (OwnRecord){all->exposure_hours - all->downtime_hours, all->downtime_hours,
                                all->failures, all->repairs, 0};
    }
    g_autoptr(GArray) cutoffs = find_cutoffs(result->backhaul);
    g_array_sort(cutoffs, by_site);
    const SiteSpan *parts = (const SiteSpan *)cutoffs->data;
    for (guint first = 0, end = 0; first < cutoffs->len; first = end) {
        g_autoptr(SpanSet) cut_off = span_set_new();
        for (; end < cutoffs->len && parts[end].site == parts[first].site; end++) {
            span_set_add(cut_off, parts[end].span);
        }
        span_set_normalise(cut_off);
        Score *site = result->backhaul->scores[parts[first].site];
        if (!take_out(db, site, cut_off, error)) {
            return false;
        }
        thin_stake(site);
    }
    return true;
}
