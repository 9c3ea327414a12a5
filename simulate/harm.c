#include "simulate/harm.h"

static Span counted_span(const WorldEvent *event, HarmLevel level) {
    const bool is_whole = event->cause == CAUSE_UPGRADE || level == HARM_UNTICKETED ||
                          (level == HARM_CUT_OFF && event->root != NULL);
    return (Span){is_whole ? event->span.start : event->ticket_time, event->span.end};
}

static SpanSet *set_for(const Harm *harm, const WorldEvent *event) {
    switch (event->cause) {
    case CAUSE_UPGRADE:
        return harm->planned;
    case CAUSE_ANTENNA:
        return harm->sector_down[event->sector];
    case CAUSE_INTERFERENCE:
        return harm->interfered;
    default:
        return world_event_depth(event) > 0 ? harm->dead : NULL;
    }
}

/* Normalises the set, and takes out of it what is `covered`. */
static void leave_out(SpanSet **set, const SpanSet *covered) {
    g_autoptr(SpanSet) whole = *set;
    span_set_normalise(whole);
    *set = span_set_new();
    for (guint i = 0; i < whole->len; i++) {
        span_set_cut(covered, span_set_at(whole, i), *set);
    }
}

Harm harm_of(const WorldSite *site, HarmLevel level, Span window) {
    Harm harm = {span_set_new(),
                 span_set_new(),
                 span_set_new(),
                 {span_set_new(), span_set_new(), span_set_new()}};
    for (guint i = 0; i < site->events->len; i++) {
        const WorldEvent *event = world_event_at(site, i);
        SpanSet *set = set_for(&harm, event);
        if (set != NULL) {
            span_set_add(set, span_clip(counted_span(event, level), window));
        }
    }
    span_set_normalise(harm.planned);
    leave_out(&harm.dead, harm.planned);
    /* The partial ones are all the site's own failures, so they don't overlap each other. */
    for (guint i = 0; i <= WORLD_SECTORS; i++) {
        SpanSet **partial = i < WORLD_SECTORS ? &harm.sector_down[i] : &harm.interfered;
        leave_out(partial, harm.planned);
        leave_out(partial, harm.dead);
    }
    return harm;
}

void harm_clear(Harm *harm) {
    g_clear_pointer(&harm->planned, g_array_unref);
    g_clear_pointer(&harm->dead, g_array_unref);
    g_clear_pointer(&harm->interfered, g_array_unref);
    for (guint i = 0; i < WORLD_SECTORS; i++) {
        g_clear_pointer(&harm->sector_down[i], g_array_unref);
    }
}

Seconds harm_off_air(const Harm *harm, Span span) {
    return span_set_overlap(harm->planned, span) + span_set_overlap(harm->dead, span);
}

double harm_carried(const Harm *harm, guint sector, Span span) {
    const Seconds down =
        harm_off_air(harm, span) + span_set_overlap(harm->sector_down[sector], span);
    const double interfered = (double)span_set_overlap(harm->interfered, span);
    return 1 - ((double)down + CAUSES[CAUSE_INTERFERENCE].depth * interfered) /
                   (double)span_length(span);
}
