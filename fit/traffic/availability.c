#include "fit/traffic/availability.h"

#include "core/duration.h"

#include <math.h>

AvailabilityParts availability_parts_new(void) {
    return (AvailabilityParts){timeline_empty(METRIC_AVAILABILITY),
                               timeline_empty(METRIC_DOWNTIME)};
}

void availability_parts_clear(AvailabilityParts *parts) {
    timeline_clear(&parts->up);
    timeline_clear(&parts->down);
}

/* Whether most samples that are not 0 lie clearly above `top`. */
static bool is_mostly_above(const Timeline *counter, double top) {
    int64_t lead = 0;
    for (guint i = 0; i < counter->samples->len; i++) {
        const double value = timeline_value(counter, i);
        lead += value == 0 ? 0 : (value > 1.05 * top ? 1 : -1);
    }
    return lead > 0;
}

/* A cell is in service nearly always, so its availability shows its own scale, whatever the header
 * says: 1, 100, or seconds. Downtime is nearly always 0, and shows nothing. */
static Timeline to_shares(const Timeline *counter, const char *unit) {
    const bool is_availability = counter->kind == METRIC_AVAILABILITY;
    double seconds = duration_unit(unit);
    seconds = seconds == 0 && is_availability && is_mostly_above(counter, 100) ? 1 : seconds;
    const double whole = is_availability && !is_mostly_above(counter, 1) ? 1 : 100;
    Timeline shares = timeline_empty(counter->kind);
    for (guint i = 0; i < counter->samples->len; i++) {
        const Span span = timeline_span(counter, i);
        const double value = timeline_value(counter, i);
        timeline_append(
            &shares, span,
            fmin(1, seconds > 0 ? value * seconds / (double)span_length(span) : value / whole));
    }
    return shares;
}

static Instant start_of(const Timeline *timeline, guint index) {
    return index < timeline->samples->len ? timeline_span(timeline, index).start : INSTANT_FOREVER;
}

/* Has a sample wherever either has one. `join` is given NaN for the one that is missing. */
static Timeline merge(const Timeline *a, const Timeline *b, double (*join)(double, double)) {
    Timeline both = timeline_empty(a->kind);
    for (guint i = 0, k = 0; i < a->samples->len || k < b->samples->len;) {
        const bool takes_a = start_of(a, i) <= start_of(b, k);
        const bool takes_b = start_of(b, k) <= start_of(a, i);
        timeline_append(
            &both, takes_a ? timeline_span(a, i) : timeline_span(b, k),
            join(takes_a ? timeline_value(a, i) : NAN, takes_b ? timeline_value(b, k) : NAN));
        i += takes_a;
        k += takes_b;
    }
    return both;
}

static double add_shares(double a, double b) {
    return fmin(1, fmax(0, a) + fmax(0, b));
}

static double least_in_service(double up, double down) {
    return fmin(up, 1 - down);
}

void availability_add(AvailabilityParts *parts, const Timeline *counter, const char *unit) {
    const bool is_availability = counter->kind == METRIC_AVAILABILITY;
    Timeline *part = is_availability ? &parts->up : &parts->down;
    g_auto(Timeline) shares = to_shares(counter, unit);
    g_auto(Timeline) before = *part;
    *part = merge(&before, &shares, is_availability ? fmin : add_shares);
}

Timeline availability_shares(const AvailabilityParts *parts) {
    return merge(&parts->up, &parts->down, least_in_service);
}
