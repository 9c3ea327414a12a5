#include "fit/witness/census.h"

#define QUARTER (15 * MINUTE)
/* A stray sample can stretch a window over centuries. */
#define LONGEST_CENSUS (20 * YEAR)

static size_t place_of(const Census *census, Instant time) {
    const Span range = census->range;
    return (size_t)((CLAMP(time, range.start, range.end) - range.start + QUARTER / 2) / QUARTER);
}

Census census_new(Span range) {
    const Instant start = floor_to(MAX(range.start, range.end - LONGEST_CENSUS), QUARTER);
    Census census = {.range = span_length(range) > 0 ? (Span){start, range.end} : (Span){0, 0}};
    census.able = g_new0(int, place_of(&census, INSTANT_FOREVER) + 1);
    census.dark = g_new0(int, place_of(&census, INSTANT_FOREVER) + 1);
    return census;
}

void census_clear(Census *census) {
    g_clear_pointer(&census->able, g_free);
    g_clear_pointer(&census->dark, g_free);
}

static void count_spans(const Census *census, const SpanSet *spans, int *changes) {
    for (guint i = 0; i < spans->len; i++) {
        changes[place_of(census, span_set_at(spans, i).start)]++;
        changes[place_of(census, span_set_at(spans, i).end)]--;
    }
}

void census_add(const Census *census, const Testimony *testimony) {
    g_autoptr(SpanSet) able = span_set_new();
    span_set_cut(testimony->excused, testimony->darkness.lit, able);
    count_spans(census, able, census->able);
    count_spans(census, testimony->darkness.dark, census->dark);
}

static void extend(SpanSet *set, Span span) {
    if (set->len > 0 && span_set_at(set, set->len - 1).end == span.start) {
        g_array_index(set, Span, set->len - 1).end = span.end;
    } else {
        span_set_add(set, span);
    }
}

void census_find_gaps(const Census *census, SpanSet *gaps, SpanSet *unheard) {
    int able = 0;
    int dark = 0;
    for (size_t i = 0, count = place_of(census, INSTANT_FOREVER); i < count; i++) {
        able += census->able[i];
        dark += census->dark[i];
        const Instant start = census->range.start + (Seconds)i * QUARTER;
        const bool is_gap = dark >= 2 && 2 * dark > able;
        if (is_gap) {
            extend(gaps, (Span){start, start + QUARTER});
        }
        if (is_gap || dark == able) {
            extend(unheard, (Span){start, start + QUARTER});
        }
    }
}
