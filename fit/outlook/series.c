#include "fit/outlook/series.h"

/* A longer past has bins of several days, so that its sites take no longer. */
enum { MOST_BINS = 400 };

/* Weights halve in a horizon, but a shorter time would take the days of the week for a trend. */
#define SHORTEST_HALF_LIFE (14 * DAY)

Series series_new(const Past *past, Seconds horizon) {
    const Seconds time = span_length(past->arrivals);
    const Seconds length =
        parts_bin_length((OutageParts){.window = past->arrivals}) * (1 + time / (MOST_BINS * DAY));
    const Seconds count = MAX(1, (time + length - 1) / length);
    return (Series){past,
                    horizon,
                    past->arrivals.end - count * length,
                    length,
                    (size_t)count,
                    g_new0(Bin, (size_t)count),
                    g_new0(double, (size_t)count + 1)};
}

void series_clear(Series *series) {
    g_clear_pointer(&series->bins, g_free);
    g_clear_pointer(&series->steps, g_free);
}

static size_t bin_of(const Series *series, Instant time) {
    return (size_t)((time - series->origin) / series->length);
}

static void expect_from(Series *series, Instant time, double per_hour) {
    if (time < series->past->arrivals.end) {
        const size_t bin = bin_of(series, time);
        const Instant end = series->origin + (Seconds)(bin + 1) * series->length;
        series->bins[bin].expected += per_hour * to_hours(end - time);
        series->steps[bin + 1] += per_hour * to_hours(series->length);
    }
}

/* Without a `cost`, each failure counts as 1. */
static void add_site(Series *series, guint site, double per_hour, const double *cost) {
    const SiteRecord *record = &series->past->records[site];
    per_hour *= exposed_share(record);
    for (guint i = 0; i < record->watched->len; i++) {
        expect_from(series, span_set_at(record->watched, i).start, per_hour);
        expect_from(series, span_set_at(record->watched, i).end, -per_hour);
    }
    const OutageParts parts = past_site_parts(series->past, site);
    const double longest = to_hours(series->horizon);
    for (size_t i = 0; i < parts.count; i++) {
        const OutagePart *part = &parts.items[i];
        if (part->is_failure && span_holds(series->past->arrivals, part->start)) {
            const double size = cost != NULL ? *cost * part->depth * MIN(part->hours, longest) : 1;
            Bin *bin = &series->bins[bin_of(series, part->start)];
            bin->amount += size;
            bin->squares += size * size;
        }
    }
}

void series_add_failures(Series *series, guint site, double per_hour) {
    add_site(series, site, per_hour, NULL);
}

void series_add_costs(Series *series, guint site, double per_hour, double cost) {
    add_site(series, site, per_hour, &cost);
}

BinSeries series_finish(Series *series) {
    double expected = 0;
    for (size_t i = 0; i < series->count; i++) {
        expected += series->steps[i];
        series->bins[i].expected = MAX(0, series->bins[i].expected + expected);
    }
    const double length = (double)series->length;
    return (BinSeries){series->bins, series->count, (double)series->horizon / length,
                       (double)MAX(series->horizon, SHORTEST_HALF_LIFE) / length};
}
