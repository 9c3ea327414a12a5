#include "report/score/symptoms.h"

#include "model/network/cutoff.h"

/* A partial outage cuts nothing off, but may itself lie in time that is cut off. So it is replayed
 * on a leaf that hangs on its site: the vertex `count` further on. */
static GArray *find_cutoffs(const Backhaul *backhaul) {
    const guint count = backhaul->vertex_count;
    g_autoptr(GArray) outages = g_array_new(FALSE, FALSE, sizeof(SiteSpan));
    g_autoptr(GArray) edges = g_array_new(FALSE, FALSE, sizeof(Edge));
    g_array_append_vals(edges, backhaul->graph->edges, backhaul->graph->edge_count);
    g_autofree bool *is_root = g_new0(bool, 2 * (gsize)count);
    for (guint v = 0; v < count; v++) {
        const Score *site = v < backhaul->topology->names->len ? backhaul->scores[v] : NULL;
        bool has_leaf = false;
        for (guint i = 0; site != NULL && i < site->downtime->len; i++) {
            const Downtime *piece = score_piece(site, i);
            const SiteSpan outage = {piece->is_full ? v : count + v, piece->span};
            g_array_append_val(outages, outage);
            has_leaf |= !piece->is_full;
        }
        const Edge to_leaf = {v, count + v};
        g_array_append_vals(edges, &to_leaf, has_leaf ? 1 : 0);
        is_root[v] = backhaul->is_root[v];
    }
    g_autoptr(Graph) graph = graph_new(2 * count, (const Edge *)edges->data, edges->len);
    GArray *cutoffs = cutoff_find(graph, is_root, outages);
    for (guint i = 0; i < cutoffs->len; i++) {
        g_array_index(cutoffs, SiteSpan, i).site %= MAX(1, count);
    }
    return cutoffs;
}

/* The times of an OwnRecord, in seconds. */
typedef struct {
    Seconds impaired;
    double downtime;
    Seconds full;
} OwnTime;

/* Takes the pieces of one outage, from `first` on, and returns their end. */
static guint judge_outage(Score *site, guint first, const SpanSet *cut_off, OwnTime *own) {
    Downtime *pieces = &g_array_index(site->downtime, Downtime, 0);
    const Seconds before = own->impaired;
    Instant reach = INSTANT_DAWN;
    guint end = first;
    for (; end < site->downtime->len && pieces[end].outage_start == pieces[first].outage_start;
         end++) {
        Downtime *piece = &pieces[end];
        const double hidden = piece->depth * (double)span_set_overlap(cut_off, piece->span);
        /* Removing this piece's cause would not have brought service back in that time. */
        piece->shared = fmin(downtime_seconds(piece), piece->shared + hidden);
        own->downtime += downtime_seconds(piece) - hidden;
        const Span fresh = {MAX(piece->span.start, reach), piece->span.end};
        const Seconds left = span_extend(&reach, fresh) - span_set_overlap(cut_off, fresh);
        own->impaired += left;
        own->full += piece->is_full ? left : 0;
    }
    for (guint i = first; i < end; i++) {
        pieces[i].is_symptom = own->impaired == before;
    }
    return end;
}

static bool take_out(Db *db, Score *site, const SpanSet *cut_off, GError **error) {
    g_autoptr(GArray) outages = g_array_new(FALSE, FALSE, sizeof(OutageTimes));
    if (!db_outage_times_read(db, site->fit->site, outages, error)) {
        return false;
    }
    OwnTime own = {0};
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
    site->own.impaired_hours = to_hours(own.impaired);
    site->own.downtime_hours = own.downtime / HOUR;
    site->own.full_hours = to_hours(own.full);
    return true;
}

/* The outlook was fitted to all outages. It keeps the shares of failures and of time that were
 * the site's own. */
static void thin_stake(Score *site) {
    const Reliability *all = &site->fit->reliability;
    const double impaired = site->own.impaired_hours / all->impaired_hours;
    const double downtime = site->own.downtime_hours / all->downtime_hours;
    const double failures =
        site->own.failures > 0 ? (double)site->own.failures / (double)all->failures : impaired;
    site->stake.mtbf_hours /= failures;
    site->stake.mttr_hours *= failures > 0 ? impaired / failures : 0;
    site->stake.mean_depth = fmin(1, site->stake.mean_depth * (downtime / impaired));
}

/* With nothing cut off. */
static OwnRecord whole_record(const Score *site) {
    const Reliability *all = &site->fit->reliability;
    Seconds full = 0;
    Instant reach = INSTANT_DAWN;
    for (guint i = 0; i < site->downtime->len; i++) {
        const Downtime *piece = score_piece(site, i);
        full += piece->is_full ? span_extend(&reach, piece->span) : 0;
    }
    return (OwnRecord){.uptime_hours = all->exposure_hours - all->impaired_hours,
                       .impaired_hours = all->impaired_hours,
                       .downtime_hours = all->downtime_hours,
                       .full_hours = to_hours(full),
                       .failures = all->failures,
                       .repairs = all->repairs};
}

/* A site with no downtime of its own is taken to be like the others. */
static void set_full_shares(const Result *result) {
    double full = 0;
    double downtime = 0;
    for (guint i = 0; i < result->sites->len; i++) {
        full += result_site(result, i)->own.full_hours;
        downtime += result_site(result, i)->own.downtime_hours;
    }
    for (guint i = 0; downtime > 0 && i < result->sites->len; i++) {
        Score *site = &g_array_index(result->sites, Score, i);
        const OwnRecord *own = &site->own;
        site->stake.full_share = fmin(
            1, own->downtime_hours > 0 ? own->full_hours / own->downtime_hours : full / downtime);
    }
}

static int by_site(gconstpointer left, gconstpointer right) {
    const guint a = ((const SiteSpan *)left)->site;
    const guint b = ((const SiteSpan *)right)->site;
    return (a > b) - (a < b);
}

bool symptoms_separate(Db *db, const Result *result, GError **error) {
    for (guint i = 0; i < result->sites->len; i++) {
        Score *site = &g_array_index(result->sites, Score, i);
        site->own = whole_record(site);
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
    set_full_shares(result);
    return true;
}
