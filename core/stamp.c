#include "core/stamp.h"

#include <math.h>
#include <string.h>

/* English, Spanish, Portuguese, French, German and Indonesian. */
static const char *const MONTHS[] = {
    "january|enero|janeiro|janvier|januari",
    "february|febrero|fevereiro|f\u00e9vrier|fevrier|februari",
    "march|marzo|mar\u00e7o|mars|m\u00e4rz|mrz|maret",
    "april|abril|avril",
    "may|mayo|maio|mei",
    "june|junio|junho|juin",
    "july|julio|julho|juillet",
    "august|agosto|ao\u00fbt|aout|agustus|agt",
    "september|septiembre|setembro|septembre",
    "october|octubre|outubro|octobre|oktober",
    "november|noviembre|novembro|novembre",
    "december|diciembre|dezembro|d\u00e9cembre|decembre|dezember|desember"};
static const char *const WEEKDAYS[] = {"monday|tuesday|wednesday|thursday|friday|saturday|sunday"};
static const char *const ORDER_NAMES[] = {NULL, "dmy", "mdy", "ymd"};

static const struct {
    const char *name;
    int hours;
} ZONE_NAMES[] = {{"WET", 0},  {"WEST", 1}, {"BST", 1},  {"CET", 1},   {"CEST", 2},  {"EET", 2},
                  {"EEST", 3}, {"MSK", 3},  {"JST", 9},  {"AEST", 10}, {"AEDT", 11}, {"EST", -5},
                  {"EDT", -4}, {"CST", -6}, {"CDT", -5}, {"MST", -7},  {"MDT", -6},  {"PST", -8},
                  {"PDT", -7}, {"WIB", 7},  {"BRT", -3}};

enum { LONGEST_RANGE = 128 };

/* One of the three parts of a date. A month's name has no digits. */
typedef struct {
    int value;
    int digits;
} DatePart;

static void skip_any(const char **at, const char *characters) {
    while (**at != '\0' && strchr(characters, **at) != NULL) {
        (*at)++;
    }
}

/* Newer locales put a narrow no-break space before AM and PM. */
static void skip_spaces(const char **at) {
    while (**at != '\0' && g_unichar_isspace(g_utf8_get_char_validated(*at, -1))) {
        *at = g_utf8_next_char(*at);
    }
}

static bool take_word(const char **at, const char *word) {
    const size_t length = strlen(word);
    if (g_ascii_strncasecmp(*at, word, length) != 0) {
        return false;
    }
    *at += length;
    return true;
}

static bool take_char(const char **at, char wanted) {
    const bool found = **at == wanted;
    *at += found ? 1 : 0;
    return found;
}

/* Returns how many digits it took. */
static int take_digits(const char **at, int most, int *value) {
    int count = 0;
    for (*value = 0; count < most && g_ascii_isdigit(**at); count++, (*at)++) {
        *value = *value * 10 + (**at - '0');
    }
    return count;
}

static bool begins_one_of(const char *word, size_t length, const char *names) {
    for (const char *name = names; name != NULL; name = strchr(name, '|')) {
        name += *name == '|';
        if (g_ascii_strncasecmp(word, name, length) == 0) {
            return true;
        }
    }
    return false;
}

/* Takes one of the names, or at least its first three letters. Returns its place from 1, or 0. */
static int take_name(const char **at, const char *const *names, int count) {
    size_t length = 0;
    while (g_ascii_isalpha((*at)[length]) ||
           ((*at)[length] == '\xc3' && (*at)[length + 1] != '\0')) {
        length += (*at)[length] == '\xc3' ? 2 : 1;
    }
    int place = 0;
    for (int i = 0; length >= 3 && i < count; i++) {
        if (begins_one_of(*at, length, names[i])) {
            place = place == 0 ? i + 1 : -1;
        }
    }
    *at += place > 0 ? length : 0;
    return MAX(place, 0);
}

/* Takes the first of the `|`-separated words that comes next. */
static bool take_any_word(const char **at, const char *words) {
    for (; **at != '\0' && *words != '\0'; words += *words == '|') {
        const size_t length = strcspn(words, "|");
        if (g_ascii_strncasecmp(*at, words, length) == 0) {
            *at += length;
            return true;
        }
        words += length;
    }
    return false;
}

static bool take_date_part(const char **at, DatePart *part) {
    part->digits = take_digits(at, 4, &part->value);
    if (part->digits == 0) {
        part->value = take_name(at, MONTHS, (int)G_N_ELEMENTS(MONTHS));
        (void)take_any_word(at, " de ");
        return part->value != 0;
    }
    if (part->digits <= 2 && g_ascii_isalpha(**at)) {
        (void)take_any_word(at, "st|nd|rd|th");
    }
    const bool is_whole = !g_ascii_isdigit(**at);
    (void)take_any_word(at, "\u5e74|\u6708|\u65e5| de ");
    return is_whole;
}

static bool make_date(DatePart year, DatePart month, DatePart day, WallTime *midnight) {
    if ((year.digits != 2 && year.digits != 4) || month.digits > 2 || day.digits == 0 ||
        day.digits > 2) {
        return false;
    }
    if (year.digits == 2) {
        year.value += year.value < 70 ? 2000 : 1900;
    }
    return date_to_wall((Date){year.value, month.value, day.value}, midnight);
}

static StampStatus status_of(bool is_valid) {
    return is_valid ? STAMP_OK : STAMP_INVALID;
}

static StampStatus order_date(const DatePart parts[3], DateOrder order, Stamp *stamp) {
    if (parts[0].digits == 4) {
        order = DATE_ORDER_YMD;
    } else if (parts[0].digits == 0) {
        order = DATE_ORDER_MDY;
    } else if (parts[1].digits == 0) {
        order = order == DATE_ORDER_YMD && parts[2].digits <= 2 ? order : DATE_ORDER_DMY;
    } else {
        stamp->needs_order = true;
    }
    if (order == DATE_ORDER_YMD) {
        return status_of(make_date(parts[0], parts[1], parts[2], &stamp->wall));
    }
    WallTime day_first = 0;
    WallTime month_first = 0;
    const bool is_dmy =
        order != DATE_ORDER_MDY && make_date(parts[2], parts[1], parts[0], &day_first);
    const bool is_mdy =
        order != DATE_ORDER_DMY && make_date(parts[2], parts[0], parts[1], &month_first);
    stamp->wall = is_dmy ? day_first : month_first;
    return is_dmy && is_mdy && day_first != month_first ? STAMP_AMBIGUOUS
                                                        : status_of(is_dmy || is_mdy);
}

static size_t count_digits(const char *text) {
    return strspn(text, "0123456789");
}

static StampStatus take_date(const char **at, DateOrder order, Stamp *stamp) {
    DatePart parts[3] = {{0}};
    if (count_digits(*at) >= 8) {
        for (int i = 0; i < 3; i++) {
            parts[i].digits = take_digits(at, i == 0 ? 4 : 2, &parts[i].value);
        }
        return order_date(parts, order, stamp);
    }
    if (take_name(at, WEEKDAYS, (int)G_N_ELEMENTS(WEEKDAYS)) != 0) {
        skip_any(at, "., ");
    }
    for (int i = 0; i < 3; i++) {
        skip_any(at, i == 0 ? "" : "-/., ");
        if (!take_date_part(at, &parts[i])) {
            return STAMP_INVALID;
        }
    }
    return order_date(parts, order, stamp);
}

static bool apply_half_day(const char **at, int *hour, bool needs_one) {
    skip_spaces(at);
    const bool is_am = take_any_word(at, "am|a.m.|a. m.|a.m|midnight");
    const bool is_pm = !is_am && take_any_word(at, "pm|p.m.|p. m.|p.m|noon");
    if (!is_am && !is_pm) {
        (void)take_any_word(at, "uhr|hrs.|hrs|hs|h");
        return !needs_one;
    }
    skip_spaces(at);
    const bool is_valid = *hour <= 12;
    *hour = *hour % 12 + (is_pm ? 12 : 0);
    return is_valid;
}

static bool take_clock(const char **at, Seconds *clock) {
    int hour = 0;
    int minute = 0;
    int second = 0;
    const bool is_compact = count_digits(*at) >= 4;
    if (take_digits(at, 2, &hour) == 0) {
        *clock = take_any_word(at, "noon|midday") ? 12 * HOUR : 0;
        return *clock > 0 || take_word(at, "midnight");
    }
    const char separator = **at == '.' ? '.' : ':';
    const bool is_typed = take_any_word(at, "h");
    const bool has_minutes =
        is_typed ? g_ascii_isdigit(**at) : is_compact || take_char(at, separator);
    if (has_minutes && take_digits(at, 2, &minute) != 2) {
        return false;
    }
    if (is_compact ? g_ascii_isdigit(**at) : has_minutes && take_char(at, separator)) {
        if (take_digits(at, 2, &second) != 2) {
            return false;
        }
        if (take_char(at, '.') || take_char(at, ',') || take_char(at, ':')) {
            *at += count_digits(*at);
        }
    }
    if (!apply_half_day(at, &hour, !has_minutes && !is_typed)) {
        return false;
    }
    *clock = hour * HOUR + minute * MINUTE + second;
    return minute < 60 && second <= 60 && *clock <= DAY;
}

static bool take_zone_name(const char **at, Stamp *stamp) {
    for (size_t i = 0; g_ascii_isalpha(**at) && i < G_N_ELEMENTS(ZONE_NAMES); i++) {
        if (take_word(at, ZONE_NAMES[i].name)) {
            stamp->offset = ZONE_NAMES[i].hours * HOUR;
            stamp->has_offset = stamp->has_zone_name = true;
            return true;
        }
    }
    stamp->is_summer = take_word(at, "DST");
    return stamp->is_summer;
}

static bool take_offset(const char **at, Stamp *stamp) {
    if (**at == '\0' || take_zone_name(at, stamp)) {
        return true;
    }
    stamp->has_offset = take_word(at, "Z") || take_word(at, "UTC") || take_word(at, "GMT");
    const bool is_behind = take_char(at, '-');
    if (!is_behind && !take_char(at, '+')) {
        return true;
    }
    int hours = 0;
    int minutes = 0;
    if (take_digits(at, 2, &hours) == 0) {
        return false;
    }
    if ((take_char(at, ':') || g_ascii_isdigit(**at)) && take_digits(at, 2, &minutes) != 2) {
        return false;
    }
    stamp->has_offset = true;
    stamp->offset = (hours * HOUR + minutes * MINUTE) * (is_behind ? -1 : 1);
    (void)take_any_word(at, " UTC");
    return hours <= 14 && minutes < 60;
}

/* Spreadsheet serial days, and Unix seconds or their fractions, differ in their count of digits. */
static bool parse_count(const char *text, Stamp *stamp) {
    const size_t whole = count_digits(text);
    if (whole != 5 && whole != 9 && whole != 10 && whole != 13 && whole != 16 && whole != 19) {
        return false;
    }
    const char *rest = text + whole;
    double fraction = 0;
    if (take_char(&rest, '.') || take_char(&rest, ',')) {
        for (double place = 0.1; g_ascii_isdigit(*rest); rest++) {
            fraction += (*rest - '0') * place;
            place /= 10;
        }
    }
    int64_t count = g_ascii_strtoll(text, NULL, 10);
    for (size_t digits = whole; digits > 10; digits--) {
        count /= 10;
    }
    const int64_t serial_of_1970 = 25569;
    if (whole == 5) {
        *stamp = (Stamp){.wall = (count - serial_of_1970) * DAY + llround(fraction * DAY),
                         .has_clock = fraction > 0};
    } else {
        *stamp = (Stamp){.wall = count, .has_offset = true, .has_clock = true};
    }
    return *rest == '\0';
}

static int two_digits(const char *at) {
    return (at[0] - '0') * 10 + (at[1] - '0');
}

/* Nearly every stamp is 2025-03-14 09:26:53, with or without its T, seconds and Z. */
static bool parse_usual(const char *text, Stamp *stamp) {
    static const char FORM[] = "0000-00-00 00:00:00";
    size_t length = 0;
    while (FORM[length] == '0'
               ? (unsigned)(text[length] - '0') <= 9
               : FORM[length] != '\0' && (text[length] == FORM[length] ||
                                          (FORM[length] == ' ' && text[length] == 'T'))) {
        length++;
    }
    const bool is_utc = text[length] == 'Z';
    const bool has_seconds = length == strlen(FORM);
    if (!(has_seconds || length == strlen(FORM) - strlen(":00")) || text[length + is_utc] != '\0') {
        return false;
    }
    const Date date = {two_digits(text) * 100 + two_digits(text + 2), two_digits(text + 5),
                       two_digits(text + 8)};
    const int hour = two_digits(text + 11);
    const int minute = two_digits(text + 14);
    const int second = has_seconds ? two_digits(text + 17) : 0;
    WallTime midnight = 0;
    const bool is_valid = hour < 24 && minute < 60 && second < 60 && date_to_wall(date, &midnight);
    *stamp = (Stamp){midnight + hour * HOUR + minute * MINUTE + second, .has_offset = is_utc,
                     .has_clock = true};
    return is_valid;
}

/* "Mon Mar 3 10:00:00 UTC 2025", or "10:00 03/03/2025". */
static bool move_clock_last(const char *text, char *moved, size_t size) {
    const char *clock = strchr(text, ':');
    const char *rest = clock != NULL ? strrchr(clock, ' ') : NULL;
    if (rest == NULL || strlen(text) + 1 >= size) {
        return false;
    }
    while (clock > text && g_ascii_isdigit(clock[-1])) {
        clock--;
    }
    g_snprintf(moved, size, "%.*s%s %.*s", (int)(clock - text), text, rest + 1,
               (int)(rest - clock) - (rest[-1] == ','), clock);
    return true;
}

static StampStatus parse_date_and_clock(const char *at, DateOrder order, Stamp *stamp) {
    *stamp = (Stamp){0};
    const StampStatus status = take_date(&at, order, stamp);
    if (status == STAMP_INVALID || *at == '\0') {
        return status;
    }
    skip_any(&at, ".,:Tt_");
    skip_spaces(&at);
    (void)take_any_word(&at, "at |- |um |\u00e0s |\u00e0 |a las ");
    Seconds clock = 0;
    if (!take_clock(&at, &clock) || !take_offset(&at, stamp) || *at != '\0') {
        return STAMP_INVALID;
    }
    stamp->wall += clock;
    stamp->has_clock = true;
    return status;
}

StampStatus stamp_parse_named(const char *text, DateOrder order, Stamp *stamp) {
    if (parse_usual(text, stamp) || parse_count(text, stamp)) {
        return STAMP_OK;
    }
    const StampStatus status = parse_date_and_clock(text, order, stamp);
    char moved[LONGEST_RANGE];
    Stamp other;
    const StampStatus second = status == STAMP_INVALID && move_clock_last(text, moved, sizeof moved)
                                   ? parse_date_and_clock(moved, order, &other)
                                   : STAMP_INVALID;
    if (second != STAMP_INVALID) {
        *stamp = other;
        return second;
    }
    return status;
}

StampStatus stamp_parse(const char *text, DateOrder order, Stamp *stamp) {
    const StampStatus status = stamp_parse_named(text, order, stamp);
    return stamp->has_zone_name ? STAMP_INVALID : status;
}

static bool parse_range_end(const char *text, DateOrder order, Stamp start, Seconds *length) {
    const char *at = text;
    Seconds clock = 0;
    if (strchr(text, ':') != NULL && take_clock(&at, &clock) && *at == '\0') {
        *length = clock - (start.wall - floor_to(start.wall, DAY));
        *length += *length <= 0 ? DAY : 0;
        return true;
    }
    Stamp end;
    if (stamp_parse(text, order, &end) == STAMP_INVALID || !end.has_clock) {
        return false;
    }
    *length = end.wall - start.wall;
    return true;
}

StampStatus stamp_parse_range(const char *text, DateOrder order, Stamp *start, Seconds *length) {
    char head[LONGEST_RANGE];
    *start = (Stamp){0};
    if (g_strlcpy(head, text, sizeof head) >= sizeof head) {
        return STAMP_INVALID;
    }
    /* The dashes of the first date stand before its clock's colon. */
    for (const char *at = strchr(text, ':'); at != NULL && *at != '\0'; at++) {
        const char *rest = at;
        if (!take_char(&rest, '-') && !take_word(&rest, "\u2013") && !take_word(&rest, " to ")) {
            continue;
        }
        skip_spaces(&rest);
        g_strlcpy(head, text, (size_t)(at - text) + 1);
        const StampStatus status = stamp_parse(g_strchomp(head), order, start);
        if (status != STAMP_INVALID && parse_range_end(rest, order, *start, length)) {
            return status;
        }
    }
    return STAMP_INVALID;
}

bool stamp_parse_clock(const char *text, Seconds *clock) {
    Stamp stamp = {0};
    return text[strspn(text, "0123456789.")] != '\0' && take_clock(&text, clock) &&
           take_offset(&text, &stamp) && *text == '\0';
}

Readings stamp_resolve(Stamp stamp, const Zone *zone) {
    const Instant exact = stamp.wall - stamp.offset;
    if (stamp.has_offset) {
        return (Readings){exact, exact};
    }
    const Readings readings = zone_resolve(zone, stamp.wall);
    return stamp.is_summer ? (Readings){readings.earlier, readings.earlier} : readings;
}

const char *date_order_name(DateOrder order) {
    return ORDER_NAMES[order];
}

DateOrder date_order_from_name(const char *name) {
    for (DateOrder order = DATE_ORDER_DMY; order <= DATE_ORDER_YMD; order++) {
        if (g_strcmp0(name, ORDER_NAMES[order]) == 0) {
            return order;
        }
    }
    return DATE_ORDER_UNKNOWN;
}
