#include "core/period.h"

#include "core/duration.h"
#include "core/stamp.h"

#include <math.h>
#include <string.h>

/* Months are counted from January of year 0, so that they can be added. */
static bool span_of_months(int first, int count, Span *walls) {
    const int next = first + count;
    return date_to_wall((Date){first / 12, first % 12 + 1, 1}, &walls->start) &&
           date_to_wall((Date){next / 12, next % 12 + 1, 1}, &walls->end);
}

static bool parse_whole(const char *text, guint64 most, int *value) {
    guint64 number = 0;
    const bool is_valid = g_ascii_string_to_unsigned(text, 10, 1, most, &number, NULL);
    *value = (int)number;
    return is_valid;
}

static bool parse_calendar(const char *text, Span *walls) {
    g_auto(GStrv) parts = g_strsplit(text, "-", 3);
    const guint count = g_strv_length(parts);
    Date date = {0};
    if (count == 0 || strlen(parts[0]) != 4 || !parse_whole(parts[0], 9998, &date.year)) {
        return false;
    }
    if (count == 1) {
        return span_of_months(date.year * 12, 12, walls);
    }
    int quarter = 0;
    if (count == 2 && g_ascii_toupper(parts[1][0]) == 'Q') {
        return parse_whole(parts[1] + 1, 4, &quarter) &&
               span_of_months(date.year * 12 + (quarter - 1) * 3, 3, walls);
    }
    if (!parse_whole(parts[1], 12, &date.month)) {
        return false;
    }
    if (count == 2) {
        return span_of_months(date.year * 12 + date.month - 1, 1, walls);
    }
    if (!parse_whole(parts[2], 31, &date.day) || !date_to_wall(date, &walls->start)) {
        return false;
    }
    walls->end = walls->start + DAY;
    return true;
}

/* The calendar unit that holds today, or with `back` of 1 the one before it. */
static bool parse_unit(const char *unit, WallTime today, int back, Span *walls) {
    static const struct {
        const char *name;
        int months;
    } UNITS[] = {{"month", 1}, {"quarter", 3}, {"year", 12}};
    const Date date = date_of_wall(today);
    for (size_t i = 0; i < G_N_ELEMENTS(UNITS); i++) {
        if (strcmp(unit, UNITS[i].name) == 0) {
            const int size = UNITS[i].months;
            return span_of_months(((date.year * 12 + date.month - 1) / size - back) * size, size,
                                  walls);
        }
    }
    walls->start = floor_to(today - FIRST_MONDAY, WEEK) + FIRST_MONDAY - back * WEEK;
    walls->end = walls->start + WEEK;
    return strcmp(unit, "week") == 0;
}

static bool parse_days_back(const char *text, WallTime today, Span *walls) {
    double seconds = 0;
    if (duration_parse(text, DECIMAL_POINT, 0, &seconds) != DURATION_OK || seconds == 0 ||
        seconds > 100.0 * YEAR || fmod(seconds, DAY) != 0) {
        return false;
    }
    *walls = (Span){today - llround(seconds), today};
    return true;
}

static bool parse_walls(const char *text, WallTime today, Span *walls) {
    if (strcmp(text, "yesterday") == 0 || strcmp(text, "today") == 0) {
        const WallTime start = text[0] == 'y' ? today - DAY : today;
        *walls = (Span){start, start + DAY};
        return true;
    }
    if (g_str_has_prefix(text, "this-")) {
        return parse_unit(text + strlen("this-"), today, 0, walls);
    }
    if (g_str_has_prefix(text, "last-")) {
        const char *rest = text + strlen("last-");
        return parse_unit(rest, today, 1, walls) || parse_days_back(rest, today, walls);
    }
    return parse_calendar(text, walls);
}

bool period_parse(const char *text, const Zone *zone, Instant now, Span *period, GError **error) {
    Span walls = {0};
    if (!parse_walls(text, floor_to(zone_wall(zone, now), DAY), &walls)) {
        return error_set(error, ERROR_USAGE,
                         "'%s' is not a period; use a form such as 2025, 2025-Q1, 2025-03, "
                         "2025-03-14, yesterday, last-week, last-month, this-month or last-30d",
                         text);
    }
    *period =
        (Span){zone_resolve(zone, walls.start).earlier, zone_resolve(zone, walls.end).earlier};
    return true;
}
