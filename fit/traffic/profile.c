#include "fit/traffic/profile.h"

typedef struct {
    double sums[HOURS_PER_WEEK];
    double seconds[HOURS_PER_WEEK];
} Bins;

/* The hour that the last sample fell in. Most samples fall in that one or the next. */
typedef struct {
    WeekClock clock;
    Span span;
    int of_week;
    int64_t since_1970; /* by the local clock */
} Hour;

static inline void move_to(Hour *hour, Instant time) {
    if (time == hour->span.end && time + HOUR <= hour->clock.period.until) {
        hour->span = (Span){time, time + HOUR};
        hour->of_week = hour->of_week + 1 < HOURS_PER_WEEK ? hour->of_week + 1 : 0;
        hour->since_1970++;
    } else if (!span_holds(hour->span, time)) {
        const WeekHour slot = week_hour_at(&hour->clock, time);
        hour->span = (Span){time, slot.end};
        hour->of_week = slot.hour;
        hour->since_1970 = (time + hour->clock.period.offset) / HOUR;
    }
}

static void add_sample(Bins *bins, const Hourly *hourly, Hour *hour, Span span, double rate) {
    for (; span.start < span.end; span.start = hour->span.end) {
        move_to(hour, span.start);
        const double seconds = (double)(MIN(hour->span.end, span.end) - span.start);
        bins->sums[hour->of_week] += rate * seconds;
        bins->seconds[hour->of_week] += seconds;
        const size_t place = (size_t)(hour->since_1970 - hourly->first_hour);
        if (place < hourly->count) {
            hourly->sums[place] += rate * seconds;
            hourly->weights[place] += seconds;
        }
    }
}

/* Over the hours seen among first, first + stride, ...; false if there is none. */
static bool mean_of_seen(const Bins *bins, int first, int stride, double *mean) {
    double sum = 0;
    int count = 0;
    for (int hour = first; hour < HOURS_PER_WEEK; hour += stride) {
        if (bins->seconds[hour] > 0) {
            sum += bins->sums[hour] / bins->seconds[hour];
            count++;
        }
    }
    *mean = count > 0 ? sum / count : 0;
    return count > 0;
}

static void fill_profile(const Bins *bins, ProfileFit *fit) {
    double overall = 0;
    (void)mean_of_seen(bins, 0, 1, &overall);
    for (int hour = 0; hour < HOURS_PER_WEEK; hour++) {
        double *value = &fit->profile.hours[hour];
        if (mean_of_seen(bins, hour, HOURS_PER_WEEK, value)) {
            fit->hours_seen++;
        } else if (!mean_of_seen(bins, hour % HOURS_PER_DAY, HOURS_PER_DAY, value)) {
            *value = overall;
        }
    }
}

/* The seconds of a disturbed sample that show demand; 0 if it is of no use. */
static Seconds usable_seconds(ProfileRules rules, Span span) {
    if (!rules.takes_slightly_disturbed) {
        return 0;
    }
    const Seconds disturbed = span_set_overlap(rules.disturbed, span);
    return 10 * disturbed <= span_length(span) ? span_length(span) - disturbed : 0;
}

ProfileFit profile_fit(const Timeline *timeline, ProfileRules rules, Hourly *hourly) {
    ProfileFit fit = {.reach = SPAN_NONE};
    Bins bins = {{0}, {0}};
    Hour hour = {.clock.zone = rules.zone};
    Seconds step = hourly->step;
    guint next = 0; /* the first disturbance that is not yet over */
    for (guint i = 0; i < timeline->samples->len; i++) {
        const Span span = timeline_span(timeline, i);
        const double value = timeline_value(timeline, i);
        if (!span_holds(rules.range, span.start)) {
            continue;
        }
        fit.reach = span_hull(fit.reach, span);
        while (next < rules.disturbed->len &&
               span_set_at(rules.disturbed, next).end <= span.start) {
            next++;
        }
        const bool is_clear =
            next == rules.disturbed->len || span.end <= span_set_at(rules.disturbed, next).start;
        const Seconds usable = is_clear ? span.end - span.start : usable_seconds(rules, span);
        if (usable > 0) {
            step = MAX(step, span.end - span.start);
            add_sample(&bins, hourly, &hour, span,
                       timeline->kind == METRIC_VOLUME ? value / to_hours(usable) : value);
        }
    }
    hourly->step = step;
    fill_profile(&bins, &fit);
    return fit;
}

/* A few samples missing at either end are a gap in the export, not a cell coming or going. */
static double share_present(Span cell, Span site) {
    const Span present = {cell.start - site.start <= DAY ? site.start : cell.start,
                          site.end - cell.end <= DAY ? site.end : cell.end};
    return (double)span_length(present) / (double)span_length(site);
}

ProfileFit profile_join_cells(const ProfileFit *cells, size_t count, bool is_mean) {
    ProfileFit site = {.reach = SPAN_NONE};
    for (size_t i = 0; i < count; i++) {
        site.reach = span_hull(site.reach, cells[i].reach);
        site.hours_seen = MAX(site.hours_seen, cells[i].hours_seen);
    }
    double present = 0;
    for (size_t i = 0; i < count; i++) {
        const double share =
            cells[i].hours_seen > 0 ? share_present(cells[i].reach, site.reach) : 0;
        for (int hour = 0; hour < HOURS_PER_WEEK; hour++) {
            site.profile.hours[hour] += share * cells[i].profile.hours[hour];
        }
        present += share;
    }
    for (int hour = 0; is_mean && present > 0 && hour < HOURS_PER_WEEK; hour++) {
        site.profile.hours[hour] /= present;
    }
    return site;
}
