#include "report/phrases.h"

#include "core/duration.h"

#include <math.h>
#include <string.h>

static const NumberText UNKNOWN = {"-"};

NumberText phrase_hours(double hours) {
    return isnan(hours) ? UNKNOWN : duration_format(hours);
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
