#include "report/score/together.h"

#include "core/numerics.h"

#include <gsl/gsl_cdf.h>

enum { FEWEST_SITES = 3, SCALES = 3, MINUTES_PER_DAY = 1440 };
/* Of finding any burst in a window that has none. */
#define CHANCE 0.01
/* A large network has failures at any time. Most of a burst must be more than those. */
#define LEAST_RATIO 4

static guint minute_of_day(const Zone *zone, Instant time) {
    const WallTime wall = zone_wall(zone, time);
    return (guint)((wall - floor_to(wall, DAY)) / MINUTE);
}

/* The starts before each minute of two days in a row, so that a stretch may pass midnight. */
static guint *count_by_minute(const Zone *zone, const GArray *starts) {
    guint *before = g_new0(guint, 2 * MINUTES_PER_DAY + 1);
    for (guint i = 0; i < starts->len; i++) {
        const guint minute = minute_of_day(zone, g_array_index(starts, Start, i).time);
        before[minute + 1]++;
        before[minute + 1 + MINUTES_PER_DAY]++;
    }
    for (guint minute = 0; minute < 2 * MINUTES_PER_DAY; minute++) {
        before[minute + 1] += before[minute];
    }
    return before;
}

typedef struct {
    const Result *result;
    GArray *starts;
    const guint *before;
    guint minutes; /* in a stretch */
} Scan;

/* The log-likelihood ratio of a burst, or 0 if chance explains it. The same minutes of the other
 * days show what is usual, be it a busy hour, a nightly restart or an export that rounds its times.
 */
static double weigh(const Scan *scan, Instant from, guint starts, guint sites) {
    const double days = result_window_hours(scan->result) / HOURS_PER_DAY;
    const double all = scan->starts->len;
    const guint minute = minute_of_day(scan->result->zone, from);
    const double on_other_days =
        (double)(scan->before[minute + scan->minutes] - scan->before[minute]) - starts;
    const double usual =
        fmax(all * scan->minutes / (days * MINUTES_PER_DAY), on_other_days / fmax(1, days - 1));
    /* The gamma law's lower tail is the chance of that many more starts after any one. */
    const bool is_burst = sites >= LEAST_RATIO * usual &&
                          gsl_cdf_gamma_P(usual, sites - 1, 1) * all * SCALES < CHANCE;
    return is_burst ? sites * log(sites / usual) - (sites - usual) : 0;
}

/* A stretch that is a burst only for a sharper one in it must not draw in its other starts. */
static void mark(const Scan *scan, Start *starts, guint count, double weight) {
    for (guint i = 0; i < count; i++) {
        if (starts[i].minutes < scan->minutes && starts[i].weight > weight) {
            return;
        }
    }
    for (guint i = 0; i < count; i++) {
        starts[i].is_with_previous |= i > 0;
        if (weight > starts[i].weight) {
            starts[i].weight = weight;
            starts[i].minutes = scan->minutes;
        }
    }
}

static void slide(const Scan *scan) {
    g_autofree guint *of_site = g_new0(guint, scan->result->sites->len);
    Start *all = (Start *)scan->starts->data;
    for (guint first = 0, end = 0, sites = 0; first < scan->starts->len; first++) {
        const Instant from = floor_to(all[first].time, MINUTE);
        for (; end < scan->starts->len && all[end].time < from + scan->minutes * MINUTE; end++) {
            sites += of_site[all[end].site]++ == 0;
        }
        const bool is_new_minute = first == 0 || all[first - 1].time < from;
        const double weight =
            is_new_minute && sites >= FEWEST_SITES ? weigh(scan, from, end - first, sites) : 0;
        if (weight > 0) {
            mark(scan, &all[first], end - first, weight);
        }
        sites -= --of_site[all[first].site] == 0;
    }
}

void together_mark(const Result *result, GArray *starts) {
    static const guint MINUTES[SCALES] = {1, 10, 60};
    numerics_init();
    g_autofree guint *before = count_by_minute(result->zone, starts);
    for (guint scale = 0; scale < SCALES; scale++) {
        slide(&(Scan){result, starts, before, MINUTES[scale]});
    }
}
