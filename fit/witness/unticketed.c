#include "fit/witness/unticketed.h"

/* So many sites that are blank for the very same slots share a collector, or a file that is
 * missing.
 */
enum { FEWEST_IN_STEP = 10 };

static int by_darkness(gconstpointer left, gconstpointer right) {
    const Silence *a = &((const SiteSilence *)left)->silence;
    const Silence *b = &((const SiteSilence *)right)->silence;
    const int order = compare_instants(&a->dark.start, &b->dark.start);
    return order != 0 ? order : compare_instants(&a->dark.end, &b->dark.end);
}

static SpanSet *find_shared_blanks(const GArray *sorted) {
    SpanSet *shared = span_set_new();
    const SiteSilence *all = (const SiteSilence *)sorted->data;
    for (guint first = 0, end = 0; first < sorted->len; first = end) {
        guint blank = 0;
        for (; end < sorted->len && by_darkness(&all[first], &all[end]) == 0; end++) {
            blank += all[end].silence.is_blank;
        }
        if (blank >= FEWEST_IN_STEP) {
            span_set_add(shared, all[first].silence.dark);
        }
    }
    return shared;
}

/* The silence, less a collector's gap at either end. One in its middle does not make two outages.
 */
static Span outside_gaps(const Silence *silence, const SpanSet *gaps) {
    g_autoptr(SpanSet) parts = span_set_new();
    span_set_cut(gaps, silence->dark, parts);
    Span rest = SPAN_NONE;
    for (guint i = 0; i < parts->len; i++) {
        if (span_length(span_set_at(parts, i)) >= SHORTEST_SILENCE) {
            rest = span_hull(rest, span_set_at(parts, i));
        }
    }
    return (Span){rest.start == silence->dark.start ? silence->span.start : rest.start,
                  rest.end == silence->dark.end ? silence->span.end : rest.end};
}

static void add_outages(const SiteSilence *one, Span span, Alibis alibis, GArray *outages,
                        double *cut_off_hours) {
    g_autoptr(SpanSet) cut_off = span_set_new();
    upstream_find(alibis.upstream, one->site->id, span, cut_off);
    span_set_normalise(cut_off);
    *cut_off_hours += to_hours(span_set_overlap(cut_off, alibis.window));
    g_autoptr(SpanSet) parts = span_set_new();
    span_set_cut(cut_off, span, parts);
    for (guint i = 0; i < parts->len; i++) {
        const Span part = span_set_at(parts, i);
        const Unticketed outage = {one->site->id, one->site->name, part,
                                   to_hours(span_length(span_clip(part, alibis.window))), NAN};
        if (outage.hours > 0 &&
            span_length(span_clip(part, one->silence.dark)) >= SHORTEST_SILENCE) {
            g_array_append_val(outages, outage);
        }
    }
}

GArray *unticketed_sift(GArray *silences, Alibis alibis, WitnessSummary *summary) {
    g_array_sort(silences, by_darkness);
    g_autoptr(SpanSet) unheard = find_shared_blanks(silences);
    span_set_add_all(unheard, alibis.unheard);
    span_set_normalise(unheard);
    g_autoptr(SpanSet) uncollected = g_array_copy((SpanSet *)alibis.gaps);
    GArray *outages = g_array_new(FALSE, FALSE, sizeof(Unticketed));
    for (guint i = 0; i < silences->len; i++) {
        const SiteSilence *one = &g_array_index(silences, SiteSilence, i);
        const Span span =
            outside_gaps(&one->silence, one->silence.is_blank ? unheard : alibis.gaps);
        const bool may_have_ticket = one->silence.to_ticket < ABS(alibis.clock_offset);
        if (span_length(span) > 0 && !may_have_ticket) {
            add_outages(one, span, alibis, outages, &summary->cut_off_hours);
        } else if (span_set_covers(unheard, one->silence.dark) && one->silence.is_blank) {
            span_set_add(uncollected, one->silence.dark);
        }
    }
    span_set_normalise(uncollected);
    summary->collector_gap_hours = to_hours(span_set_overlap(uncollected, alibis.window));
    return outages;
}
