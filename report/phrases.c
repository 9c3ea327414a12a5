#include "report/phrases.h"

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
        return duration_format(to_hours(length));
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

NumberText phrase_percent(double share) {
    return isnan(share) ? UNKNOWN : number_percent(share);
}

static char *with_unit(double value, const char *unit, const char *suffix) {
    if (isnan(value)) {
        return g_strdup(UNKNOWN.text);
    }
    return g_strconcat(number_rounded(value).text, unit[0] != '\0' ? " " : "", unit, suffix, NULL);
}

char *phrase_rate(const Metric *metric, double value) {
    return with_unit(value, metric->unit, metric_is_amount(metric) ? "/h" : "");
}

char *phrase_amount(const Metric *metric, double value) {
    if (metric_is_amount(metric)) {
        return with_unit(value, metric->unit, "");
    }
    const char *unit = strcmp(metric->unit, "users") == 0 ? "user" : metric->unit;
    return with_unit(value, unit[0] != '\0' ? unit : "unit", "-hours");
}
