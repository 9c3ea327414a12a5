#include "report/format/phrases.h"

#include "core/duration.h"

#include <math.h>
#include <string.h>

static const NumberText UNKNOWN = {"-"};

NumberText phrase_hours(double hours) {
    return isnan(hours) ? UNKNOWN : duration_format(hours);
}

NumberText phrase_period(Seconds length) {
    /* A window of whole local days may be an hour off. */
    const int64_t days = (length + HOUR) / DAY;
    if (days == 0 || ABS(length - days * DAY) > HOUR) {
        NumberText hours = number_count(length / HOUR);
        g_strlcat(hours.text, " h", sizeof hours.text);
        return length % HOUR == 0 ? hours : duration_format(to_hours(length));
    }
    NumberText out = number_count(days);
    g_strlcat(out.text, days == 1 ? " day" : " days", sizeof out.text);
    return out;
}

char *phrase_hours_range(Interval interval) {
    if (isnan(interval.high)) {
        return g_strconcat(isnan(interval.low) ? "" : "over ", phrase_hours(interval.low).text,
                           NULL);
    }
    return g_strconcat(phrase_hours(interval.low).text, " to ", phrase_hours(interval.high).text,
                       NULL);
}

NumberText phrase_target(double share) {
    NumberText out;
    g_ascii_formatd(out.text, sizeof out.text, "%.12g", 100 * share);
    g_strlcat(out.text, "%", sizeof out.text);
    return out;
}

NumberText phrase_percent(double share) {
    return isnan(share) ? UNKNOWN : number_percent(share);
}

/* -1, 0 or 1. A smaller difference is rounding error. */
static int side_of(double share, double target) {
    return (share > target + 1e-13) - (share < target - 1e-13);
}

NumberText phrase_against(double share, double target) {
    enum { MOST_DECIMALS = 12 };
    NumberText out = phrase_percent(share);
    const int side = side_of(share, target);
    for (int decimals = 3; !isnan(share) && decimals <= MOST_DECIMALS &&
                           side_of(g_ascii_strtod(out.text, NULL) / 100, target) != side;
         decimals++) {
        g_snprintf(out.text, sizeof out.text, "%.*f%%", decimals, 100 * share);
    }
    return out;
}

/* Takes over the unit. */
static char *with_unit(double value, char *unit) {
    g_autofree char *owned = unit;
    if (isnan(value)) {
        return g_strdup(UNKNOWN.text);
    }
    return g_strconcat(number_rounded(value).text, owned[0] != '\0' ? " " : "", owned, NULL);
}

static const char *unit_of(const Metric *metric) {
    return metric->unit[0] != '\0' ? metric->unit : "units";
}

char *phrase_rate_unit(const Metric *metric) {
    return g_strconcat(unit_of(metric), metric_is_amount(metric) ? "/h" : "", NULL);
}

char *phrase_amount_unit(const Metric *metric) {
    const char *unit = unit_of(metric);
    if (metric_is_amount(metric)) {
        return g_strdup(unit);
    }
    const bool is_plural = strcmp(unit, "users") == 0 || strcmp(unit, "units") == 0;
    return g_strdup_printf("%.*s-hours", (int)strlen(unit) - is_plural, unit);
}

char *phrase_rate(const Metric *metric, double value) {
    return with_unit(value, phrase_rate_unit(metric));
}

char *phrase_amount(const Metric *metric, double value) {
    return with_unit(value, phrase_amount_unit(metric));
}

char *phrase_money(const char *currency, double amount) {
    return with_unit(amount, g_strdup(currency));
}

const char *phrase_label(const char *name) {
    return name[0] != '\0' ? name : "(not given)";
}

char *phrase_rough_percent(double share) {
    if (isnan(share)) {
        return g_strdup(UNKNOWN.text);
    }
    if (share > 0 && share < 0.001) {
        return g_strdup("<0.1%");
    }
    if (share > 0.995 && share < 1 - 1e-9) {
        return g_strdup(">99%");
    }
    return g_strdup_printf("%.*f%%", share > 0 && share < 0.0995 ? 1 : 0, 100 * share);
}

char *phrase_range(Interval interval, const char *unit) {
    if (isnan(interval.low)) {
        return g_strdup(UNKNOWN.text);
    }
    g_autofree char *high = with_unit(interval.high, g_strdup(unit));
    return g_strconcat(number_rounded(interval.low).text, " to ", high, NULL);
}

char *phrase_count_range(Interval interval) {
    return g_strconcat(number_count(llround(interval.low)).text, " to ",
                       number_count(llround(interval.high)).text, NULL);
}

char *phrase_day(const Zone *zone, Instant time, bool with_year) {
    static const char *const MONTHS[] = {"Jan", "Feb", "Mar", "Apr", "May", "Jun",
                                         "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};
    const Date date = date_of_wall(zone_wall(zone, time));
    return with_year ? g_strdup_printf("%d %s %d", date.day, MONTHS[date.month - 1], date.year)
                     : g_strdup_printf("%d %s", date.day, MONTHS[date.month - 1]);
}

char *phrase_window(const Zone *zone, Span window) {
    if (zone_day_start(zone, window.start) != window.start ||
        zone_day_start(zone, window.end) != window.end) {
        return g_strconcat(zone_format(zone, window.start, TIME_MINUTE).text, " to ",
                           zone_format(zone, window.end, TIME_MINUTE).text, NULL);
    }
    g_autofree char *first = phrase_day(zone, window.start, true);
    g_autofree char *last = phrase_day(zone, window.end - 1, true);
    return strcmp(first, last) == 0 ? g_strdup(first) : g_strconcat(first, " to ", last, NULL);
}
