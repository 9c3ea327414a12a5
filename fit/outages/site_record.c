#include "fit/outages/site_record.h"

#include "fit/outages/resolution.h"

/* The columns that --by names are numbered after the kinds of label. */
static const char *label_of(const Ticket *ticket, int kind) {
    if (kind >= LABEL_KINDS) {
        return ticket->is_from_traffic ? "" : ticket->detail_values[kind - LABEL_KINDS];
    }
    return kind == SCOPE_CAUSE ? ticket->cause : ticket->severity;
}

/* What has fallen to one label so far. */
typedef struct {
    guint part;
    Instant reach;
    double downtime_hours;
} LabelShare;

/* The failure falls to the first ticket's label, and each piece of downtime to its own ticket's. */
static bool split_by_label(const History *history, const Outage *outage, OutagePart whole,
                           int column, GArray *parts) {
    const int kind = column < LABEL_KINDS ? column : SCOPE_CAUSE;
    const guint first = parts->len;
    const Piece *pieces = (const Piece *)history->pieces->data;
    g_autofree LabelShare *shares = g_new(LabelShare, outage->piece_count + 1);
    g_autoptr(GHashTable) by_label = g_hash_table_new(NULL, NULL);
    OutagePart blank = whole;
    blank.hours = 0;
    blank.depth = 1;
    shares[0] = (LabelShare){first, INSTANT_DAWN, 0};
    g_hash_table_insert(by_label, (gpointer)blank.labels[kind], shares);
    g_array_append_val(parts, blank);
    blank.is_failure = false;
    for (guint i = outage->first_piece; i < outage->first_piece + outage->piece_count; i++) {
        blank.labels[kind] = label_of(pieces[i].ticket, column);
        LabelShare *share = g_hash_table_lookup(by_label, blank.labels[kind]);
        if (share == NULL) {
            share = &shares[parts->len - first];
            *share = (LabelShare){parts->len, INSTANT_DAWN, 0};
            g_hash_table_insert(by_label, (gpointer)blank.labels[kind], share);
            g_array_append_val(parts, blank);
        }
        OutagePart *part = &g_array_index(parts, OutagePart, share->part);
        part->hours += to_hours(span_extend(&share->reach, pieces[i].span));
        share->downtime_hours += pieces[i].depth * to_hours(span_length(pieces[i].span));
        part->depth = fmin(1, share->downtime_hours / part->hours);
    }
    const bool is_mixed = parts->len > first + 1;
    g_array_set_size(parts, is_mixed ? parts->len : first);
    return is_mixed;
}

/* A fixed function of the site and the time, so that no other site or window changes it. */
static float draw_share(uint32_t seed, Instant time) {
    uint64_t bits = (uint64_t)time * UINT64_C(0x9e3779b97f4a7c15) + seed;
    for (int round = 0; round < 3; round++) {
        bits = (bits ^ (bits >> 32)) * UINT64_C(0xd6e8feb86659fd93);
    }
    return ((float)(bits >> 41) + 0.5F) * 0x1p-23F;
}

static void add_parts(SiteRecord *record, const History *history, RecordRules rules) {
    for (guint i = 0; i < history->outages->len; i++) {
        const Outage *outage = &g_array_index(history->outages, Outage, i);
        const Ticket *first = settled_at(history->faults, outage->first_ticket)->row;
        const Instant start = outage->span.start;
        OutagePart part = {
            .start = start,
            .end = MIN(outage->span.end, rules.history.window.end),
            .hours = to_hours(outage->impaired),
            .depth = outage->impaired > 0 ? outage->downtime / (double)outage->impaired : 1,
            .labels = {first->cause, first->severity},
            .jitter = draw_share(rules.seed, start) *
                      (float)resolution_of(start, rules.resolution, rules.zone),
            .load = NAN,
            .is_failure = outage->is_failure,
            .is_repaired = outage->is_repaired};
        for (guint k = 0; k < rules.detail_count; k++) {
            GArray *parts = g_ptr_array_index(record->detail_parts, k);
            OutagePart whole = part;
            whole.labels[SCOPE_CAUSE] = label_of(first, LABEL_KINDS + (int)k);
            if (outage->ticket_count == 1 ||
                !split_by_label(history, outage, whole, LABEL_KINDS + (int)k, parts)) {
                g_array_append_val(parts, whole);
            }
        }
        for (int kind = 0; outage->ticket_count > 1 && kind < LABEL_KINDS; kind++) {
            part.is_mixed[kind] =
                split_by_label(history, outage, part, kind, record->label_parts[kind]);
        }
        g_array_append_val(record->outages, part);
    }
}

/* `later` ticks are added to the start. */
static Span in_ticks(Span span, int64_t later, HistoryRules rules) {
    const Span window = rules.window;
    return (Span){ticks_at(rules.common_maintenance, window.start,
                           CLAMP(span.start, window.start, window.end), later),
                  ticks_at(rules.common_maintenance, window.start,
                           CLAMP(span.end, window.start, window.end), 0)};
}

/* The time until the clocks stop in which the site was neither down nor excluded on its own. */
static SpanSet *find_up(const History *history, Instant arrivals_end) {
    g_autoptr(SpanSet) blocked = span_set_new();
    for (guint i = 0; i < history->pieces->len; i++) {
        span_set_add(blocked, g_array_index(history->pieces, Piece, i).span);
    }
    span_set_add_all(blocked, history->exposure.excluded);
    span_set_normalise(blocked);
    SpanSet *up = g_array_sized_new(FALSE, FALSE, sizeof(Span), blocked->len + 1);
    span_set_cut(blocked, span_clip(history->exposure.observed, (Span){INSTANT_DAWN, arrivals_end}),
                 up);
    return up;
}

static void turn_to_ticks(SpanSet *set, HistoryRules rules) {
    guint kept = 0;
    for (guint i = 0; i < set->len; i++) {
        g_array_index(set, Span, kept) = in_ticks(span_set_at(set, i), 0, rules);
        kept += span_length(span_set_at(set, kept)) > 0;
    }
    g_array_set_size(set, kept);
}

/* No failure can be seen within the merge gap after an outage, so that time must not count toward
 * the next gap: short gaps would seem to be missing. */
static SpanSet *find_at_risk(const SiteRecord *record, const History *history, RecordRules rules) {
    g_autoptr(SpanSet) blocked = span_set_new();
    const Outage *outages = (const Outage *)history->outages->data;
    for (guint i = 0; i < history->outages->len; i++) {
        const Seconds step = resolution_of(outages[i].span.start, rules.resolution, rules.zone);
        const Instant next =
            i + 1 < history->outages->len ? outages[i + 1].span.start : INSTANT_FOREVER;
        const Instant free = outages[i].span.end + floor_to(rules.history.merge_gap, step) + step;
        const OutagePart *part = &g_array_index(record->outages, OutagePart, i);
        span_set_add(blocked,
                     in_ticks((Span){outages[i].span.start, MIN(free, next)},
                              part->is_failure ? part_jitter_ticks(part) : 0, rules.history));
    }
    const SpanSet *excluded = history->exposure.excluded;
    for (guint i = 0; i < excluded->len; i++) {
        span_set_add(blocked, in_ticks(span_set_at(excluded, i), 0, rules.history));
    }
    span_set_normalise(blocked);
    const Span watched =
        span_clip(history->exposure.observed, (Span){INSTANT_DAWN, rules.arrivals_end});
    SpanSet *rest = g_array_sized_new(FALSE, FALSE, sizeof(Span), blocked->len + 1);
    span_set_cut(blocked, in_ticks(watched, 0, rules.history), rest);
    return rest;
}

static void add_hours(WeekProfile *hours, WeekClock *clock, Span span, double sign) {
    while (span.start < span.end) {
        const WeekHour slot = week_hour_at(clock, span.start);
        const int64_t weeks = (MIN(span.end, clock->period.until) - span.start) / WEEK;
        for (int hour = 0; weeks > 0 && hour < HOURS_PER_WEEK; hour++) {
            hours->hours[hour] += sign * (double)weeks;
        }
        const Instant end = weeks > 0 ? span.start + weeks * WEEK : MIN(slot.end, span.end);
        hours->hours[slot.hour] += weeks > 0 ? 0 : sign * to_hours(end - span.start);
        span.start = end;
    }
}

/* The hours of up-time in each hour of the week: the whole window, less the short gaps in it. */
static WeekProfile uptime_by_hour(const SpanSet *own_up, RecordRules rules) {
    const Span window = rules.history.window;
    g_autoptr(SpanSet) up = span_set_new();
    for (guint i = 0; i < own_up->len; i++) {
        span_set_cut(rules.history.common_maintenance->set, span_set_at(own_up, i), up);
    }
    WeekProfile uptime = {{0}};
    WeekClock clock = {.zone = rules.zone};
    if (up->len == 0) {
        return uptime;
    }
    add_hours(&uptime, &clock, window, 1);
    for (guint i = 0; i <= up->len; i++) {
        const Span gap = {i > 0 ? span_set_at(up, i - 1).end : window.start,
                          i < up->len ? span_set_at(up, i).start : window.end};
        add_hours(&uptime, &clock, gap, -1);
    }
    return uptime;
}

static void add_loads(SiteRecord *record, const SpanSet *up, RecordRules rules,
                      const WeekProfile *load) {
    const WeekProfile uptime = uptime_by_hour(up, rules);
    LoadExposure exposure = {0};
    double squares = 0;
    for (int hour = 0; hour < HOURS_PER_WEEK; hour++) {
        exposure.uptime_hours += uptime.hours[hour];
        exposure.load_hours += uptime.hours[hour] * load->hours[hour];
        squares += uptime.hours[hour] * load->hours[hour] * load->hours[hour];
        exposure.peak = MAX(exposure.peak, load->hours[hour]);
    }
    if (exposure.load_hours <= 0) {
        return;
    }
    const double mean = exposure.load_hours / exposure.uptime_hours;
    exposure.peak /= mean;
    exposure.variance =
        (double)record->totals.failures * fmax(0, squares / exposure.load_hours / mean - 1);
    record->load = exposure;
    WeekClock clock = {.zone = rules.zone};
    for (guint i = 0; i < record->outages->len; i++) {
        OutagePart *part = &g_array_index(record->outages, OutagePart, i);
        const int hour = week_hour_at(&clock, part->start + (Seconds)part->jitter).hour;
        part->load = (float)(load->hours[hour] / mean);
    }
}

static void add_long_spans(SpanSet *set, const SpanSet *more, Span within) {
    for (guint i = span_set_first_after(more, within.start);
         i < more->len && span_set_at(more, i).start < within.end; i++) {
        if (span_length(span_set_at(more, i)) >= DAY) {
            span_set_add(set, span_set_at(more, i));
        }
    }
}

static SpanSet *find_watched(const Exposure *exposure) {
    g_autoptr(SpanSet) breaks = span_set_new();
    add_long_spans(breaks, exposure->excluded, exposure->observed);
    add_long_spans(breaks, exposure->common->set, exposure->observed);
    span_set_normalise(breaks);
    SpanSet *watched = span_set_new();
    span_set_cut(breaks, exposure->observed, watched);
    return watched;
}

static void note_stale(SiteRecord *record, const History *history) {
    record->stale_start = INSTANT_DAWN;
    for (guint i = 0; i < history->faults->len; i++) {
        const SettledTicket *ticket = settled_at(history->faults, i);
        if (ticket->is_stale) {
            record->stale_start = ticket->span.start;
            record->stale_depth = ticket->depth;
        }
    }
}

void site_record_build(SiteRecord *record, const History *history, RecordRules rules,
                       const WeekProfile *load) {
    record->totals = history_totals(history);
    record->outages = g_array_sized_new(FALSE, FALSE, sizeof(OutagePart), history->outages->len);
    for (int kind = 0; kind < LABEL_KINDS; kind++) {
        record->label_parts[kind] = g_array_new(FALSE, FALSE, sizeof(OutagePart));
    }
    record->detail_parts = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (guint k = 0; k < rules.detail_count; k++) {
        g_ptr_array_add(record->detail_parts, g_array_new(FALSE, FALSE, sizeof(OutagePart)));
    }
    add_parts(record, history, rules);
    note_stale(record, history);
    record->watched = find_watched(&history->exposure);
    SpanSet *up = find_up(history, rules.arrivals_end);
    if (load != NULL) {
        add_loads(record, up, rules, load);
    }
    turn_to_ticks(up, rules.history);
    record->up = up;
    record->at_risk = find_at_risk(record, history, rules);
}

void site_record_clear(SiteRecord *record) {
    g_clear_pointer(&record->outages, g_array_unref);
    for (int kind = 0; kind < LABEL_KINDS; kind++) {
        g_clear_pointer(&record->label_parts[kind], g_array_unref);
    }
    g_clear_pointer(&record->detail_parts, g_ptr_array_unref);
    g_clear_pointer(&record->up, g_array_unref);
    g_clear_pointer(&record->at_risk, g_array_unref);
    g_clear_pointer(&record->watched, g_array_unref);
    g_free(record->slices);
    g_free(record->demands);
    *record = (SiteRecord){.demands = NULL};
}

static void place_parts(GArray *parts, guint place) {
    for (guint i = 0; i < parts->len; i++) {
        g_array_index(parts, OutagePart, i).site = place;
    }
}

void site_record_set_place(SiteRecord *record, guint place) {
    place_parts(record->outages, place);
    for (guint k = 0; k < record->detail_parts->len; k++) {
        place_parts(g_ptr_array_index(record->detail_parts, k), place);
    }
    for (int kind = 0; kind < LABEL_KINDS; kind++) {
        place_parts(record->label_parts[kind], place);
    }
}

void site_record_pool_outages(SiteRecord *record, GArray *pool) {
    g_autoptr(GArray) own = g_steal_pointer(&record->outages);
    record->first_outage = pool->len;
    record->outage_count = own->len;
    g_array_append_vals(pool, own->data, own->len);
}

GArray *site_records_outages(const SiteRecord *records, const OutagePart *pool,
                             const guint *members, size_t count) {
    GArray *all = g_array_new(FALSE, FALSE, sizeof(OutagePart));
    for (size_t i = 0; i < count; i++) {
        const SiteRecord *record = &records[members[i]];
        g_array_append_vals(all, pool + record->first_outage, record->outage_count);
    }
    return all;
}
