#include "fit/witness/trace.h"

#include "fit/traffic/demand.h"

#define LONGEST_SAMPLE (HOUR + HOUR / 10)

enum { PROBES = 9, MOST_SLOTS_PER_SAMPLE = 16 };

/* A timeline, and what its values count for in the site's sum. */
typedef struct {
    const Timeline *line;
    double weight;
} Strand;

static double mean_rate(const Timeline *line) {
    double sum = 0;
    for (guint i = 0; i < line->samples->len; i++) {
        const double hours =
            line->kind == METRIC_VOLUME ? to_hours(span_length(timeline_span(line, i))) : 1;
        sum += timeline_value(line, i) / hours;
    }
    return sum / MAX(1, line->samples->len);
}

/* A counter stands for its cell's traffic, and one with no cell for that of all the others. False
 * unless counters cover all the traffic, in nine tenths of its time. */
static bool weigh_counters(const SiteTraffic *traffic, int lead, const GArray *lines,
                           GArray *strands) {
    const guint count = traffic->availability->len;
    for (guint i = 0; i < count; i++) {
        const CellAvailability *cell = g_ptr_array_index(traffic->availability, i);
        const Strand strand = {&cell->shares, lines->len == 0};
        g_array_append_val(strands, strand);
    }
    for (guint i = 0, place = 0; count > 0 && i < traffic->cells->len; i++) {
        const CellSamples *cell = &g_array_index(traffic->cells, CellSamples, i);
        if ((int)cell->metric != lead) {
            continue;
        }
        const Timeline *line = &g_array_index(lines, Timeline, place++);
        const CellAvailability *first = g_ptr_array_index(traffic->availability, 0);
        const Timeline *counter = cell->availability != NULL ? cell->availability
                                  : first->cell[0] == '\0'   ? &first->shares
                                                             : NULL;
        if (counter == NULL || counter->samples->len < 0.9 * cell->samples->len) {
            return false;
        }
        for (Strand *strand = (Strand *)strands->data; strand < (Strand *)strands->data + count;
             strand++) {
            strand->weight += strand->line == counter ? mean_rate(line) : 0;
        }
    }
    return count > 0;
}

/* The longest of some samples that are short enough; empty if there is none. */
static Span probe_samples(const Timeline *line, Span range, Span longest) {
    for (guint i = 0; line->samples->len > 0 && i < PROBES; i++) {
        const Span span = timeline_span(line, (guint)((size_t)line->samples->len * i / PROBES));
        const Seconds length = span_length(span);
        const bool is_better = length > span_length(longest) ||
                               (length == span_length(longest) && span_holds(range, span.start));
        longest = length <= LONGEST_SAMPLE && is_better ? span : longest;
    }
    return longest;
}

/* A few stray samples must not make a grid of decades. */
static void choose_grid(Trace *trace, const GArray *strands, Span range) {
    Span typical = {0, 0};
    Instant first = INSTANT_FOREVER;
    int64_t samples = 0;
    for (guint i = 0; i < strands->len; i++) {
        const Timeline *line = g_array_index(strands, Strand, i).line;
        typical = probe_samples(line, range, typical);
        first = line->samples->len > 0 ? MIN(first, timeline_span(line, 0).start) : first;
        samples += line->samples->len;
    }
    const Seconds length = span_length(typical);
    if (samples * length < SHORTEST_BASELINE) {
        return;
    }
    const Seconds step = length <= 17 * MINUTE   ? 15 * MINUTE
                         : length <= 33 * MINUTE ? 30 * MINUTE
                                                 : HOUR;
    const Instant phase = 2 * length > step ? typical.start : 0;
    const Instant from = MAX(MAX(range.start, trace->is_lit_before ? INSTANT_DAWN : first),
                             range.end - samples * MOST_SLOTS_PER_SAMPLE * step - YEAR);
    trace->step = step;
    trace->start = phase + floor_to(from - phase + step - step / 10, step);
    trace->count = (guint)(MAX(0, range.end - trace->start + step / 10) / step);
}

static void spread_sample(const Trace *trace, Span span, double rate) {
    const Slots slots = trace_slots(trace, span);
    const uint8_t flag = span_length(span) > LONGEST_SAMPLE ? SLOT_COARSE : SLOT_SAMPLED;
    for (guint i = slots.first; i < slots.end; i++) {
        const Seconds within = span_length(span_clip(span, trace_slot_span(trace, i)));
        trace->values[i] += rate * (double)within / (double)trace->step;
        trace->flags[i] |= flag;
    }
}

/* A sample that nearly fits a slot is that slot's alone, or polls a few seconds late would light up
 * the dark slot after them. */
static void lay_strand(Trace *trace, Strand strand) {
    const Span whole = trace_span(trace, (Slots){0, trace->count});
    const Seconds step = trace->step;
    const Seconds slack = step / 10;
    const bool is_volume = strand.line->kind == METRIC_VOLUME;
    const Sample *samples = (const Sample *)strand.line->samples->data;
    const Seconds *lengths = (const Seconds *)strand.line->lengths->data;
    double *values = trace->values;
    uint8_t *flags = trace->flags;
    for (guint i = 0, count = strand.line->samples->len; i < count; i++) {
        const Instant time = samples[i].time;
        const double rate =
            strand.weight * samples[i].value / (is_volume ? to_hours(lengths[i]) : 1);
        const Seconds since = time + slack - whole.start;
        if (time + lengths[i] <= whole.start) {
            trace->is_lit_before |= rate > 0;
        } else if (time + slack >= whole.end) {
            trace->is_lit_after |= rate > 0;
        } else if (since >= 0 && since % step <= 2 * slack && ABS(lengths[i] - step) <= slack) {
            values[since / step] += rate;
            flags[since / step] |= SLOT_SAMPLED;
        } else {
            spread_sample(trace, (Span){time, time + lengths[i]}, rate);
        }
    }
}

static void number_hours(const Trace *trace, const Zone *zone) {
    WeekClock clock = {.zone = zone};
    const guint week = trace_slots_in(trace, WEEK);
    uint8_t *hours = trace->hours;
    for (guint i = 0; i < trace->count;) {
        const Instant middle = trace_slot_span(trace, i).start + trace->step / 2;
        hours[i++] = (uint8_t)week_hour_at(&clock, middle).hour;
        /* Until the clock is changed, each week is like the last. */
        if (i > week && middle - WEEK >= clock.period.from) {
            for (const guint end = trace_slots(trace, (Span){middle, clock.period.until}).end;
                 i + 1 < end; i++) {
                hours[i] = hours[i - week];
            }
        }
    }
}

Trace trace_new(const SiteTraffic *traffic, int lead, const GArray *lines, Span range,
                const Zone *zone) {
    Trace trace = {.is_lit_before = traffic->is_lit_before, .is_lit_after = traffic->is_lit_after};
    g_autoptr(GArray) strands = g_array_new(FALSE, FALSE, sizeof(Strand));
    trace.is_counter = weigh_counters(traffic, lead, lines, strands);
    g_array_set_size(strands, trace.is_counter ? strands->len : lines->len);
    for (guint i = 0; !trace.is_counter && i < lines->len; i++) {
        g_array_index(strands, Strand, i) = (Strand){&g_array_index(lines, Timeline, i), 1};
    }
    choose_grid(&trace, strands, range);
    if (trace.count == 0) {
        return trace;
    }
    trace.values = g_new0(double, trace.count);
    trace.flags = g_new0(uint8_t, trace.count);
    trace.hours = g_new(uint8_t, trace.count);
    trace.levels = g_new0(double, trace.count / trace_slots_in(&trace, DAY) + 1);
    number_hours(&trace, zone);
    for (guint i = 0; i < strands->len; i++) {
        lay_strand(&trace, g_array_index(strands, Strand, i));
    }
    return trace;
}

void trace_clear(Trace *trace) {
    g_free(trace->values);
    g_free(trace->flags);
    g_free(trace->hours);
    g_free(trace->levels);
    *trace = (Trace){.count = 0};
}

Slots trace_slots(const Trace *trace, Span span) {
    const Span within = span_clip(span, trace_span(trace, (Slots){0, trace->count}));
    if (span_length(within) == 0) {
        return (Slots){0, 0};
    }
    return (Slots){trace_slots_in(trace, within.start - trace->start),
                   trace_slots_in(trace, within.end - trace->start + trace->step - 1)};
}

void trace_mark(const Trace *trace, Slots slots, SlotFlag flag) {
    for (guint i = slots.first; i < slots.end; i++) {
        trace->flags[i] |= (uint8_t)flag;
    }
}

void trace_mark_all(const Trace *trace, const SpanSet *spans, SlotFlag flag) {
    for (guint i = 0; i < spans->len; i++) {
        trace_mark(trace, trace_slots(trace, span_set_at(spans, i)), flag);
    }
}
