#include "report/score/calendar.h"

#include "core/numerics.h"

#include <gsl/gsl_cdf.h>
#include <stdlib.h>

enum { FEWEST_MAJOR_SITES = 5, FEWEST_DAYS = 3 };
#define MAJOR_CHANCE 0.01

static void clear_day(gpointer day) {
    g_free(((Day *)day)->begun.metrics);
}

Calendar calendar_new(Span window, const Zone *zone, guint metric_count) {
    const Calendar calendar = {.days = g_array_new(FALSE, FALSE, sizeof(Day)),
                               .is_hourly = span_length(window) < FEWEST_DAYS * DAY - HOUR};
    g_array_set_clear_func(calendar.days, clear_day);
    WeekClock clock = {.zone = zone};
    for (Instant start = window.start; start < window.end;) {
        const Instant next =
            calendar.is_hourly ? week_hour_at(&clock, start).end : zone_day_end(zone, start);
        const Span span = {start, CLAMP(next, start + 1, window.end)};
        const Day day = {span, .begun = headline_new(span, metric_count)};
        g_array_append_val(calendar.days, day);
        start = span.end;
    }
    return calendar;
}

guint calendar_find(const Calendar *calendar, Instant time) {
    const Seconds since = MAX(0, time - calendar_day(calendar, 0)->span.start);
    guint index = (guint)MIN(since / (calendar->is_hourly ? HOUR : DAY), calendar->days->len - 1);
    while (index > 0 && time < calendar_day(calendar, index)->span.start) {
        index--;
    }
    while (index + 1 < calendar->days->len && time >= calendar_day(calendar, index)->span.end) {
        index++;
    }
    return index;
}

void calendar_add_downtime(Calendar *calendar, const Zone *zone, const Downtime *piece,
                           const WeekProfile *cost) {
    Span span = piece->span;
    WeekClock clock = {.zone = zone};
    while (span.start < span.end) {
        const WeekHour slot = week_hour_at(&clock, span.start);
        const double hours = piece->depth * to_hours(MIN(slot.end, span.end) - span.start);
        Day *day = calendar_day(calendar, calendar_find(calendar, span.start));
        day->downtime_hours += hours;
        day->cost += hours * cost->hours[slot.hour];
        calendar->cost_by_hour.hours[slot.hour] += hours * cost->hours[slot.hour];
        span.start = slot.end;
    }
}

void calendar_count_sites(Calendar *calendar, const GArray *services) {
    g_autofree int64_t *changes = g_new0(int64_t, calendar->days->len + 1);
    for (guint i = 0; i < services->len; i++) {
        const Span service = g_array_index(services, Span, i);
        changes[calendar_find(calendar, service.start)]++;
        changes[calendar_find(calendar, service.end - 1) + 1]--;
    }
    int64_t sites = 0;
    for (guint i = 0; i < calendar->days->len; i++) {
        sites += changes[i];
        calendar_day(calendar, i)->sites = sites;
    }
}

static double failed_share(const Day *day) {
    return (double)day->failed_sites / (double)MAX(1, day->sites);
}

static int compare_failed_shares(const void *left, const void *right) {
    return (failed_share(left) > failed_share(right)) - (failed_share(left) < failed_share(right));
}

/* The larger of the median and the mean of all but the worst tenth: storms sway neither. Each day
 * weighs as much as it has sites. */
static double usual_share(const Calendar *calendar) {
    const guint count = calendar->days->len;
    g_autofree Day *days = g_memdup2(calendar->days->data, count * sizeof(Day));
    qsort(days, count, sizeof *days, compare_failed_shares);
    int64_t total = 0;
    for (guint i = 0; i < count; i++) {
        total += days[i].sites;
    }
    double median = 0;
    double failed = 0.5;
    int64_t kept = 0;
    int64_t passed = 0;
    for (guint i = 0; i < count; i++) {
        median = 2 * passed <= total ? failed_share(&days[i]) : median;
        passed += days[i].sites;
        if (kept == 0 || 10 * passed <= 9 * total) {
            failed += (double)days[i].failed_sites;
            kept = passed;
        }
    }
    return fmax(failed / (double)MAX(1, kept), median);
}

void calendar_mark_major_days(Calendar *calendar) {
    if (calendar->is_hourly || calendar->days->len < FEWEST_DAYS) {
        return;
    }
    numerics_init();
    const double share = usual_share(calendar);
    for (guint i = 0; i < calendar->days->len; i++) {
        Day *day = calendar_day(calendar, i);
        const double sites = (double)day->failed_sites;
        const double usual = share * (double)day->sites;
        /* The gamma law's lower tail is the chance of a Poisson count this high. */
        day->is_major = sites >= FEWEST_MAJOR_SITES && sites >= 2 * usual &&
                        gsl_cdf_gamma_P(usual, sites, 1) * calendar->days->len < MAJOR_CHANCE;
        calendar->major_days += day->is_major;
    }
}

/* What is left of a sum may be rounding error, which must not show as an amount. */
static void take_away(double *rest, double part, double whole) {
    *rest -= isnan(part) ? 0 : part;
    *rest = *rest < 1e-10 * whole ? 0 : *rest;
}

Headline calendar_without_major_days(const Calendar *calendar, const Headline *whole,
                                     guint metric_count) {
    Headline rest = *whole;
    rest.metrics = g_memdup2(whole->metrics, metric_count * sizeof *whole->metrics);
    rest.window = calendar->major_days > 0 ? whole->window : (Span){0, 0};
    for (guint i = 0; i < calendar->days->len; i++) {
        const Headline *begun = &calendar_day(calendar, i)->begun;
        if (!calendar_day(calendar, i)->is_major) {
            continue;
        }
        take_away(&rest.impaired_hours, begun->impaired_hours, whole->impaired_hours);
        take_away(&rest.downtime_hours, begun->downtime_hours, whole->downtime_hours);
        rest.failures -= begun->failures;
        rest.repairs -= begun->repairs;
        for (guint k = 0; k < metric_count; k++) {
            take_away(&rest.metrics[k].loss, begun->metrics[k].loss, whole->metrics[k].loss);
            take_away(&rest.metrics[k].lost, begun->metrics[k].lost, whole->metrics[k].lost);
        }
    }
    return rest;
}
