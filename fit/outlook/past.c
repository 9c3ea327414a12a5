#include "fit/outlook/past.h"

double exposed_share(const SiteRecord *record) {
    return (double)(record->totals.service - record->totals.planned) /
           (double)MAX(1, span_set_overlap(record->watched, SPAN_ALL));
}

double exposed_hours(const SiteRecord *record, Span span) {
    return exposed_share(record) * to_hours(span_set_overlap(record->watched, span));
}

static OutagePart part_until(OutagePart part, Span window) {
    if (part.end > window.end) {
        const Span whole = {MAX(part.start, window.start), part.end};
        part.hours *= (double)(window.end - whole.start) / (double)span_length(whole);
        part.end = window.end;
        part.is_repaired = false;
    }
    return part;
}

static void cut_back(Past *past, Span window, OutagePart *room) {
    size_t count = 0;
    for (size_t i = 0; i < past->site_count; i++) {
        past->totals[i] =
            (Totals){.service = llround(exposed_hours(&past->records[i], window) * HOUR)};
    }
    for (size_t i = 0; i < past->parts.count; i++) {
        if (past->parts.items[i].start < window.end) {
            const OutagePart part = part_until(past->parts.items[i], window);
            Totals *totals = &past->totals[part.site];
            const Seconds impaired = MIN(llround(part.hours * HOUR), totals_uptime(*totals));
            *totals = totals_add(*totals, (Totals){0, 0, impaired, (double)impaired * part.depth,
                                                   part.is_failure, part.is_repaired});
            room[count++] = part;
        }
    }
    past->parts = (OutageParts){room, count, window, past->parts.has_many_sites};
}

Past past_new(const Population *population, Instant arrivals_end) {
    const size_t count = population->site_count;
    const Span window = population->outages.window;
    Past past = {.records = population->records,
                 .site_count = count,
                 .totals = g_new(Totals, count),
                 .parts = population->outages,
                 .arrivals = {window.start, MIN(window.end, arrivals_end)}};
    for (size_t i = 0; i < count; i++) {
        past.totals[i] = past.records[i].totals;
    }
    past.firsts = parts_find_firsts(past.parts, count);
    return past;
}

Past past_until(const Population *population, Instant cut, OutagePart *room) {
    const Span window = {population->outages.window.start, cut};
    Past past = {.records = population->records,
                 .site_count = population->site_count,
                 .totals = g_new(Totals, population->site_count),
                 .parts = population->outages,
                 .arrivals = window,
                 .is_cut = true};
    cut_back(&past, window, room);
    past.firsts = parts_find_firsts(past.parts, past.site_count);
    return past;
}

void past_clear(Past *past) {
    g_clear_pointer(&past->totals, g_free);
    g_clear_pointer(&past->firsts, g_free);
}

Pool past_shrink(const Past *past, SiteOutlook *outlooks) {
    const Span time = past->arrivals;
    const Instant middle = time.start + span_length(time) / 2;
    g_autofree HalfHours *halves = g_new(HalfHours, past->site_count);
    for (size_t i = 0; i < past->site_count; i++) {
        halves[i] = (HalfHours){{exposed_hours(&past->records[i], (Span){time.start, middle}),
                                 exposed_hours(&past->records[i], (Span){middle, time.end})}};
    }
    return outlook_fit(
        &(Histories){past->site_count, past->totals, past->parts, past->firsts, middle, halves},
        outlooks);
}
