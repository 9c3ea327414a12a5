#include "fit/window/sources.h"

#include "db/provenance.h"

/* So many tickets expected, and none seen: one chance in a thousand. */
#define MISSED_TICKETS 7.0
/* One chance in twenty is enough to give up a comparison. */
#define MISSED_BEFORE 3.0
/* A source that stopped this long before the window was retired, and did not go quiet. */
#define RETIRED (31 * DAY)

enum { FEWEST_DELIVERIES = 3 };

/* Its data stop well before `end`. */
static bool stops_early(const SourceRecord *source, Instant end, Seconds step) {
    const Seconds silence = end - source->span.end;
    if (source->kind == KIND_TRAFFIC) {
        return silence - step >= DAY - HOUR;
    }
    const Seconds covered = MAX(source->covered, span_length(source->span));
    return silence >= DAY &&
           (double)source->rows / (double)covered * (double)silence >= MISSED_TICKETS;
}

/* A window that ends with the data can't show that all data have stopped, but the calendar can. */
static bool is_overdue(const SourceRecord *source, Instant now) {
    const Seconds usual = span_length(source->deliveries) / MAX(1, source->delivery_days - 1);
    return source->delivery_days >= FEWEST_DELIVERIES &&
           now - source->deliveries.end > MAX(DAY, usual) * 3 / 2;
}

/* `next` began about when `old` stopped, and went on after it. */
static bool takes_over(const SourceRecord *next, const SourceRecord *old) {
    const Seconds usual_gap = span_length(old->span) / MAX(1, old->rows);
    const Seconds distance = ABS(next->span.start - old->span.end);
    return next->kind == old->kind && next->span.end > old->span.end &&
           distance <= MAX(WEEK, 3 * usual_gap) && distance < next->span.start - old->span.start;
}

static bool has_successor(const GArray *sources, const SourceRecord *source) {
    bool has = false;
    for (guint i = 0; i < sources->len; i++) {
        has |= takes_over(&g_array_index(sources, SourceRecord, i), source);
    }
    return has;
}

static bool has_predecessor(const GArray *sources, const SourceRecord *source) {
    bool has = false;
    for (guint i = 0; i < sources->len; i++) {
        has |= takes_over(source, &g_array_index(sources, SourceRecord, i));
    }
    return has;
}

/* Its tickets count in the window, but begin too late in the previous period for chance. */
static bool starts_late(const SourceRecord *source, Span previous, Span window) {
    const Seconds missed = source->span.start - previous.start;
    if (source->kind != KIND_TICKETS || source->span.start >= window.end ||
        missed <= span_length(previous) / 10) {
        return false;
    }
    const Seconds running = MAX(source->span.end, window.end) - source->span.start;
    return (double)source->rows / (double)running * (double)missed >= MISSED_BEFORE;
}

bool sources_begin_late(const GArray *sources, const Periods *periods) {
    bool is_found = false;
    for (guint i = 0; i < sources->len; i++) {
        const SourceRecord *source = &g_array_index(sources, SourceRecord, i);
        is_found |= starts_late(source, periods->previous, periods->window) &&
                    !has_predecessor(sources, source);
    }
    return is_found;
}

static Instant find_last_sample(const GArray *sources) {
    Instant last = INSTANT_DAWN;
    for (guint i = 0; i < sources->len; i++) {
        const SourceRecord *source = &g_array_index(sources, SourceRecord, i);
        last = MAX(last, source->kind == KIND_TRAFFIC ? source->span.end : INSTANT_DAWN);
    }
    return last;
}

void sources_warn_of_quiet(const GArray *sources, Coverage coverage, const Periods *periods,
                           const FitSettings *settings, Notices *warnings) {
    const Span window = periods->window;
    const Instant last_start = coverage_last_start(coverage, window);
    const Instant end = periods->is_end_chosen ? window.end : MIN(last_start, window.end);
    const Instant last_sample = find_last_sample(sources);
    for (guint i = 0; i < sources->len; i++) {
        const SourceRecord *source = &g_array_index(sources, SourceRecord, i);
        if (source->span.end < window.start - RETIRED || has_successor(sources, source) ||
            !(stops_early(source, end, MAX(0, coverage.traffic.end - last_sample)) ||
              (!periods->is_end_chosen && is_overdue(source, settings->now)))) {
            continue;
        }
        g_autofree char *name =
            source->name[0] != '\0' ? g_strdup_printf(" from '%s'", source->name) : g_strdup("");
        notices_add(warnings, SEVERITY_SERIOUS, "source_quiet",
                    "No %s%s since %s: the source has gone quiet, and %s. Check its export.",
                    record_kind_name(source->kind), name,
                    zone_format(settings->zone, source->span.end, TIME_MINUTE).text,
                    source->kind == KIND_TICKETS ? "later outages are missing"
                                                 : "loss rests on older traffic");
    }
}
