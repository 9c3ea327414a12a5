#include "report/score/symptoms.h"

#include "core/shrinkage/outlook.h"
#include "report/score/cut_off.h"

/* Polling finds the sites behind a hub down, and up again, this much before or after the hub. */
#define POLLING_SLACK (10 * MINUTE)
/* The ends of an outage that only traffic shows are guessed within a sample. */
#define SAMPLING_SLACK (30 * MINUTE)

/* The times of an OwnRecord, in seconds. */
typedef struct {
    Seconds impaired;
    double downtime;
    Seconds full;
} OwnTime;

/* Whether all of one outage's pieces lie in or next to time that is cut off. */
static bool is_symptom(const Downtime *pieces, guint count, const SpanSet *cut_off) {
    Span whole = SPAN_NONE;
    Seconds slack = SAMPLING_SLACK;
    for (guint i = 0; i < count; i++) {
        whole = span_hull(whole, pieces[i].span);
        slack = pieces[i].is_from_traffic ? slack : POLLING_SLACK;
    }
    if (span_set_overlap(cut_off, whole) == 0) {
        return false;
    }
    g_autoptr(SpanSet) near = span_set_new();
    for (guint i = span_set_first_after(cut_off, whole.start);
         i < cut_off->len && span_set_at(cut_off, i).start < whole.end; i++) {
        const Span span = span_set_at(cut_off, i);
        span_set_add(near, (Span){span.start - slack, span.end + slack});
    }
    span_set_normalise(near);
    bool is_covered = true;
    for (guint i = 0; i < count; i++) {
        is_covered &= span_set_covers(near, pieces[i].span);
    }
    return is_covered;
}

/* Marks one outage's pieces, and returns what is the site's own of them. */
static OwnTime judge_outage(Downtime *pieces, guint count, const SpanSet *cut_off) {
    const bool is_wholly_hidden = is_symptom(pieces, count, cut_off);
    OwnTime own = {0};
    Instant reach = INSTANT_DAWN;
    for (Downtime *piece = pieces; piece < pieces + count; piece++) {
        piece->is_symptom = is_wholly_hidden;
        if (is_wholly_hidden) {
            piece->shared = downtime_seconds(piece);
            continue;
        }
        const double hidden = piece->depth * (double)span_set_overlap(cut_off, piece->span);
        /* Removing this piece's cause would not have brought service back in that time. */
        piece->shared = fmin(downtime_seconds(piece), piece->shared + hidden);
        own.downtime += downtime_seconds(piece) - hidden;
        const Span fresh = {MAX(piece->span.start, reach), piece->span.end};
        const Seconds left = span_extend(&reach, fresh) - span_set_overlap(cut_off, fresh);
        own.impaired += left;
        own.full += piece->is_full ? left : 0;
    }
    return own;
}

/* Takes the symptoms out of the site's whole record, and adds its own outages to `parts`. */
static Totals separate_site(Score *site, guint place, const SpanSet *cut_off, GArray *parts) {
    OwnTime sum = {0};
    Downtime *pieces = (Downtime *)site->downtime->data;
    for (guint i = 0; i < site->outage_count; i++) {
        const SiteOutage *outage = &site->outages[i];
        const guint first = outage->first_piece;
        const guint end = outage->end_piece;
        const OwnTime own =
            end > first ? judge_outage(pieces + first, end - first, cut_off) : (OwnTime){0};
        if (end > first && pieces[first].is_symptom) {
            site->own.symptoms++;
            site->own.failures -= outage->is_failure;
            site->own.repairs -= outage->is_repaired;
            continue;
        }
        sum = (OwnTime){sum.impaired + own.impaired, sum.downtime + own.downtime,
                        sum.full + own.full};
        const OutagePart part = {.start = outage->span.start,
                                 .hours = to_hours(own.impaired),
                                 .depth =
                                     own.impaired > 0 ? own.downtime / (double)own.impaired : 1,
                                 .site = place,
                                 .is_failure = outage->is_failure,
                                 .is_repaired = outage->is_repaired};
        g_array_append_val(parts, part);
    }
    site->own.impaired_hours = to_hours(sum.impaired);
    site->own.downtime_hours = sum.downtime / HOUR;
    site->own.full_hours = to_hours(sum.full);
    return (Totals){.service = llround(site->own.uptime_hours * HOUR) + sum.impaired,
                    .impaired = sum.impaired,
                    .downtime = sum.downtime,
                    .failures = site->own.failures,
                    .repairs = site->own.repairs};
}

static int by_site(gconstpointer left, gconstpointer right) {
    const guint a = ((const OutagePart *)left)->site;
    const guint b = ((const OutagePart *)right)->site;
    return (a > b) - (a < b);
}

/* The fit's outlook was shrunk with the symptoms in it, which moved every site. */
static void shrink_again(const Result *result, const Totals *totals, GArray *parts) {
    const guint count = result->sites->len;
    const Span window = result->summary.window;
    const Instant middle = window.start + span_length(window) / 2;
    g_autofree HalfHours *halves = g_new(HalfHours, count);
    for (guint i = 0; i < count; i++) {
        const Span service = result_site(result, i)->in_service;
        halves[i] =
            (HalfHours){{to_hours(span_length(span_clip(service, (Span){window.start, middle}))),
                         to_hours(span_length(span_clip(service, (Span){middle, window.end})))}};
    }
    g_array_sort(parts, by_site);
    const OutageParts own = parts_from_array(parts, window, count);
    g_autofree size_t *firsts = parts_find_firsts(own, count);
    g_autofree SiteOutlook *outlooks = g_new(SiteOutlook, count);
    (void)outlook_fit(&(Histories){count, totals, own, firsts, middle, halves}, outlooks);
    for (guint i = 0; i < count; i++) {
        Stake *stake = &g_array_index(result->sites, Score, i).stake;
        const bool never_fails = parts->len == 0;
        stake->mtbf_hours = never_fails ? INFINITY : 1 / outlooks[i].rate;
        stake->mttr_hours = never_fails ? 0 : outlooks[i].mttr_hours;
        stake->mean_depth = outlooks[i].depth;
    }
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

static bool separate_sites(Db *db, Result *result, const Backhaul *backhaul, GError **error) {
    g_autofree char *link_causes = NULL;
    if (!db_get_setting(db, "link-cause", &link_causes, error)) {
        return false;
    }
    g_autoptr(GPtrArray) cut_offs = cut_off_find(backhaul, link_causes != NULL ? link_causes : "");
    g_autoptr(GArray) parts = g_array_new(FALSE, FALSE, sizeof(OutagePart));
    g_autofree Totals *totals = g_new0(Totals, result->sites->len);
    for (guint v = 0; v < backhaul->vertex_count; v++) {
        Score *site = backhaul->scores[v];
        if (site == NULL) {
            continue;
        }
        const guint place = (guint)(site - result_site(result, 0));
        const SpanSet *cut_off = g_ptr_array_index(cut_offs, v);
        totals[place] = separate_site(site, place, cut_off, parts);
        result->has_symptoms |= cut_off->len > 0;
    }
    if (result->has_symptoms) {
        shrink_again(result, totals, parts);
    }
    return true;
}

bool symptoms_separate(Db *db, Result *result, const Backhaul *backhaul, GError **error) {
    for (guint i = 0; i < result->sites->len; i++) {
        Score *site = &g_array_index(result->sites, Score, i);
        site->own = whole_record(site);
    }
    if (backhaul != NULL && backhaul->has_gateway && !separate_sites(db, result, backhaul, error)) {
        return false;
    }
    set_full_shares(result);
    return true;
}
