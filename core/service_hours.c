#include "core/service_hours.h"

#include "core/text.h"
#include "core/week.h"

#include <string.h>

/* These move `at` past what they find, and past the spaces after it. */
static bool take(const char **at, const char *word) {
    const size_t length = strlen(word);
    if (g_ascii_strncasecmp(*at, word, length) != 0) {
        return false;
    }
    *at += length + strspn(*at + length, " ");
    return true;
}

static bool take_dash(const char **at) {
    return take(at, "-") || take(at, "\u2013") || take(at, "to ");
}

static bool take_day(const char **at, int *day) {
    static const char *const NAMES[DAYS_PER_WEEK][2] = {
        {"monday", "mon"}, {"tuesday", "tue"},  {"wednesday", "wed"}, {"thursday", "thu"},
        {"friday", "fri"}, {"saturday", "sat"}, {"sunday", "sun"}};
    for (*day = 0; *day < DAYS_PER_WEEK; (*day)++) {
        if (take(at, NAMES[*day][0]) || take(at, NAMES[*day][1])) {
            return true;
        }
    }
    return false;
}

static bool take_clock(const char **at, Seconds *clock) {
    const char *text = *at;
    const size_t digits = strspn(text, G_CSET_DIGITS);
    if (digits < 1 || digits > 2 || text[digits] != ':' ||
        strspn(text + digits + 1, G_CSET_DIGITS) != 2) {
        return false;
    }
    const int64_t minutes = g_ascii_strtoll(text + digits + 1, NULL, 10);
    *clock = g_ascii_strtoll(text, NULL, 10) * HOUR + minutes * MINUTE;
    *at += digits + strlen(":00");
    return minutes < 60 && *clock <= DAY && take(at, "");
}

/* As bits from Monday; none if the text names no day. */
static bool take_days(const char **at, unsigned *days) {
    *days = 0;
    for (int day = 0; take_day(at, &day); (void)take(at, ",")) {
        int last = day;
        if (take_dash(at) && !take_day(at, &last)) {
            return false;
        }
        for (*days |= 1U << last; day != last; day = (day + 1) % DAYS_PER_WEEK) {
            *days |= 1U << day;
        }
    }
    return true;
}

/* Hours that pass midnight belong to the day on which they begin. */
static void add_hours(SpanSet *week, unsigned days, Span hours) {
    hours.end += hours.end <= hours.start ? DAY : 0;
    for (int day = 0; day < DAYS_PER_WEEK; day++) {
        if (days == 0 || (days & (1U << day)) != 0) {
            const Span span = {day * DAY + hours.start, day * DAY + hours.end};
            span_set_add(week, span_clip(span, (Span){0, WEEK}));
            span_set_add(week, (Span){0, span.end - WEEK});
        }
    }
}

static bool take_part(const char **at, SpanSet *week) {
    unsigned days = 0;
    const bool is_always = take(at, "24x7") || take(at, "24/7");
    if (!is_always && !take_days(at, &days)) {
        return false;
    }
    if (is_always || !g_ascii_isdigit(**at)) {
        add_hours(week, days, (Span){0, DAY});
        return is_always || days != 0;
    }
    do {
        Span hours = {0};
        if (!take_clock(at, &hours.start) || !take_dash(at) || !take_clock(at, &hours.end) ||
            hours.start == DAY) {
            return false;
        }
        add_hours(week, days, hours);
    } while (take(at, ","));
    return true;
}

bool service_hours_parse(const char *text, SpanSet *week) {
    g_autofree char *plain = g_strstrip(text_plain_spaces(text));
    const char *at = plain;
    bool ok = true;
    do {
        ok = take_part(&at, week) && (take(&at, ";") || *at == '\0');
    } while (ok && *at != '\0');
    return ok;
}

/* Counted from the first Monday. */
static Seconds total_before(const SpanIndex *week, WallTime wall) {
    const Seconds whole = floor_to(wall - FIRST_MONDAY, WEEK);
    return whole / WEEK * week->totals[week->set->len] +
           span_index_overlap(week, (Span){0, wall - FIRST_MONDAY - whole});
}

Seconds service_hours_within(const SpanIndex *week, const Zone *zone, Span span) {
    Seconds total = 0;
    while (span.start < span.end) {
        const ZonePeriod period = zone_period_at(zone, span.start);
        const Instant end = MIN(span.end, period.until);
        total += total_before(week, end + period.offset) -
                 total_before(week, span.start + period.offset);
        span.start = end;
    }
    return total;
}
