#include "cli/options/values.h"

#include "core/duration.h"
#include "core/stamp.h"
#include "core/text.h"

#include <string.h>

bool value_refuse(const Option *option, const char *expected, GError **error) {
    return error_set(error, ERROR_USAGE, "%s: '%s' is not %s", option->origin, option->text,
                     expected);
}

Zone *value_zone(const Options *options, const char *fallback, GError **error) {
    Zone *zone = zone_new(options_text(options, "tz", fallback), error);
    if (zone == NULL) {
        (void)option_blame(options_find(options, "tz"), error);
    }
    return zone;
}

bool value_time(const Options *options, const char *name, const Zone *zone, Instant *time,
                GError **error) {
    const Option *option = options_find(options, name);
    if (option == NULL) {
        return true;
    }
    Stamp stamp;
    if (stamp_parse(option->text, DATE_ORDER_UNKNOWN, &stamp) != STAMP_OK || stamp.needs_order ||
        stamp.wall < 0) {
        return value_refuse(option, "a time from 1970 on, such as 2025-03-01 or 2025-03-01T08:00",
                            error);
    }
    *time = stamp_resolve(stamp, zone).earlier;
    return true;
}

bool value_duration(const Options *options, const char *name, double *seconds, GError **error) {
    const Option *option = options_find(options, name);
    return option == NULL ||
           (strchr(option->text, ',') == NULL &&
            duration_parse(option->text, DECIMAL_POINT, HOUR, seconds) == DURATION_OK) ||
           value_refuse(option, "a duration such as 30s, 5min, 2.5h, 3d, 2w or 1y", error);
}

bool value_percent(const Options *options, const char *name, double *share, GError **error) {
    const Option *option = options_find(options, name);
    if (option == NULL) {
        return true;
    }
    const size_t length = strlen(option->text) - (g_str_has_suffix(option->text, "%") ? 1 : 0);
    g_autofree char *digits = g_strstrip(g_strndup(option->text, length));
    double percent = 0;
    if (!number_parse(digits, DECIMAL_UNKNOWN, &percent) || percent < 0 || percent > 100) {
        return value_refuse(option, "a percentage from 0 to 100", error);
    }
    *share = percent / 100;
    return true;
}

bool value_count(const Options *options, const char *name, int64_t least, int64_t most,
                 int64_t *count, GError **error) {
    const Option *option = options_find(options, name);
    if (option == NULL || g_ascii_string_to_signed(option->text, 10, least, most, count, NULL)) {
        return true;
    }
    g_autofree char *expected = g_strdup_printf("a whole number from %s to %s",
                                                number_count(least).text, number_count(most).text);
    return value_refuse(option, expected, error);
}

bool value_size(const Options *options, const char *name, guint least, guint most, guint *count,
                GError **error) {
    int64_t value = *count;
    const bool ok = value_count(options, name, least, most, &value, error);
    *count = ok ? (guint)value : *count;
    return ok;
}

bool value_flag(const Options *options, const char *name, bool *is_set, GError **error) {
    const char *text = options_text(options, name, "no");
    *is_set = text_is_one_of(text, "yes|true|on|1");
    return *is_set || text_is_one_of(text, "no|false|off|0") ||
           value_refuse(options_find(options, name), "yes or no", error);
}
