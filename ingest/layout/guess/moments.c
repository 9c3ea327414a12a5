#include "ingest/layout/guess/moments.h"

#include "core/text.h"

#include <math.h>
#include <string.h>

/* Readings are tried for each pair of them. */
enum { MOST_MOMENTS = 16, FEW_TIMES = 8, LAST_HHMM = 2400, LAST_HHMMSS = 240000 };

#define CUES_OF_TIME (CUES_OF_MOMENT | CUE_DATE | CUE_CLOCK | CUE_DAY)

/* Whether the header has these words, and none that would make it something else. */
static bool is_plainly(const ColumnProfile *column, Cues wanted) {
    const Cues harmless = (wanted == CUE_MINUTE ? CUE_UNIT : 0) | CUES_OF_TIME | CUE_OUTAGE |
                          CUE_TICKET | CUE_FILLER | CUE_ID;
    return (column->cues & wanted) && (column->cues & ~(wanted | harmless)) == 0;
}

static bool is_part(const ColumnProfile *column, Cues wanted, double least, double most) {
    return column->shape == SHAPE_NUMBER && column->is_whole && column->least >= least &&
           column->most <= most && is_plainly(column, wanted);
}

static bool is_date(const ColumnProfile *column) {
    if (column->shape == SHAPE_NUMBER) {
        const bool is_day_count = column->most < 1e5 || (column->most > 1e7 && column->most < 1e8);
        return column->is_counted && column->is_whole && is_day_count &&
               (column->cues & (CUE_DATE | CUE_DAY) || column->most > 1e7);
    }
    return column->shape == SHAPE_DATE ||
           (column->shape == SHAPE_EMPTY && (column->cues & (CUE_DATE | CUE_CLOCK)) == CUE_DATE);
}

/* Seconds since midnight have as many digits, but run past 59. */
static bool is_hhmmss(const ColumnProfile *column) {
    bool is_long = false;
    bool fits = is_part(column, CUE_CLOCK, 0, LAST_HHMMSS);
    for (guint i = 1; fits && i < column->values->len; i++) {
        const Value *value = column_value(column, i);
        is_long |= strspn(value->text, G_CSET_DIGITS) > strlen("HHMM");
        fits = !(fmod(value->number, 100) >= 60 || fmod(value->number, 10000) >= 6000);
    }
    return fits && is_long;
}

/* "Down Time" may be when it went down, or for how long. Only the first reading needs a date. */
static bool is_clock(const ColumnProfile *column) {
    if (column->cues & (CUE_LENGTH | CUE_UNIT)) {
        return false;
    }
    const bool is_number = is_part(column, CUE_CLOCK, 0, LAST_HHMM) || is_hhmmss(column);
    const bool is_dotted = column->shape == SHAPE_NUMBER && !column->is_whole &&
                           column->most <= 24 && is_plainly(column, CUE_CLOCK);
    if (column->shape == SHAPE_NUMBER &&
        role_match(ROLE_DURATION, column->header) != ROLE_NO_MATCH) {
        return false;
    }
    return column->shape == SHAPE_CLOCK || is_number || is_dotted ||
           (column->shape == SHAPE_EMPTY && (column->cues & (CUE_DATE | CUE_CLOCK)) == CUE_CLOCK);
}

/* "Downtime" is when it went down if "Uptime" beside it is when it came back. */
static bool is_clock_of_going_down(const Profile *profile, size_t index) {
    const ColumnProfile *column = &profile->columns[index];
    return index + 1 < profile->width && column->shape == SHAPE_CLOCK &&
           column[1].shape == SHAPE_CLOCK && text_is_one_of(column->header, "downtime") &&
           (column[1].cues & CUE_END);
}

/* How many of the words that tell one moment from another only one of the two has. */
static int count_differences(Cues a, Cues b) {
    return __builtin_popcount((a ^ b) & CUES_OF_MOMENT);
}

/* The free column of a date's part whose header goes with `like`. */
static bool add_part(const Profile *profile, Cues like, Cues wanted, double most, bool *is_used,
                     Column *column) {
    for (size_t i = 0; i < profile->width; i++) {
        const ColumnProfile *part = &profile->columns[i];
        const bool is_month_name =
            wanted == CUE_MONTH && part->shape == SHAPE_TEXT && is_plainly(part, wanted);
        if (!is_used[i] && (is_month_name || is_part(part, wanted, 0, most)) &&
            count_differences(part->cues, like) == 0) {
            column->parts[column->count++] = i;
            is_used[i] = true;
            return true;
        }
    }
    return false;
}

static void list_dates(const Profile *profile, bool *is_used, GArray *dates) {
    bool has_whole_dates = false;
    for (size_t i = 0; i < profile->width; i++) {
        const Column date = {.count = 1, .parts = {i}};
        has_whole_dates |=
            profile->columns[i].shape == SHAPE_STAMP || profile->columns[i].shape == SHAPE_DATE;
        if (!is_used[i] && is_date(&profile->columns[i])) {
            g_array_append_val(dates, date);
            is_used[i] = true;
        }
    }
    for (size_t i = 0; !has_whole_dates && i < profile->width; i++) {
        const ColumnProfile *year = &profile->columns[i];
        Column date = {.count = 1, .parts = {i}};
        if (!is_used[i] && is_part(year, CUE_YEAR, 1900, 2200) &&
            add_part(profile, year->cues, CUE_MONTH, 12, is_used, &date) &&
            add_part(profile, year->cues, CUE_DAY, 31, is_used, &date)) {
            g_array_append_val(dates, date);
        }
    }
}

/* A range may be a shift, or the hours of business. */
static void list_clocks(const Profile *profile, bool wants_ranges, bool *is_used, GArray *clocks) {
    for (size_t i = 0; i < profile->width && clocks->len < MOST_MOMENTS; i++) {
        const ColumnProfile *column = &profile->columns[i];
        const bool is_other_range =
            wants_ranges && (column->cues & (CUE_PERSON | CUE_PLACE | CUE_FORESEEN | CUE_ASIDE));
        if (!is_used[i] && column->holds_ranges == wants_ranges && !is_other_range &&
            (is_clock(column) || is_clock_of_going_down(profile, i))) {
            g_array_append_val(clocks, i);
            is_used[i] = true;
        }
    }
}

/* By the headers' words, then in the same order, then side by side. */
static double rate_partner(const Profile *profile, const Column *date, size_t clock,
                           bool is_in_turn) {
    const ColumnProfile *day = &profile->columns[date->parts[0]];
    const ColumnProfile *time = &profile->columns[clock];
    const Cues side = day->cues & CUES_OF_MOMENT;
    if ((time->cues & ~day->cues & CUE_ASIDE) ||
        (day->shape == SHAPE_EMPTY && time->shape != SHAPE_EMPTY && side == 0) ||
        (side != 0 && (time->cues & CUES_OF_MOMENT) != 0 && (side & time->cues) == 0)) {
        return -INFINITY;
    }
    const double distance = fabs((double)clock - (double)date->parts[date->count - 1] - 0.25);
    return -2.0 * count_differences(day->cues, time->cues) + is_in_turn - distance / 100 -
           (column_distinct(day) == 1 ? 0.5 : 0) -
           ((day->cues & ~time->cues & CUE_STRANGE) ? 1.5 : 0);
}

/* Adds each clock to its date. One that finds none is left in `clocks`. */
static void join_clocks(const Profile *profile, GArray *dates, GArray *clocks, bool *is_used) {
    const bool are_as_many = dates->len == clocks->len;
    g_autofree bool *has_clock = g_new0(bool, dates->len + 1);
    for (guint turn = 0, i = 0; i < clocks->len; turn++) {
        const size_t clock = g_array_index(clocks, size_t, i);
        guint best = dates->len;
        double best_rating = -INFINITY;
        for (guint k = 0; k < dates->len; k++) {
            const double rating = has_clock[k]
                                      ? -INFINITY
                                      : rate_partner(profile, &g_array_index(dates, Column, k),
                                                     clock, are_as_many && k == turn);
            best = rating > best_rating ? k : best;
            best_rating = MAX(best_rating, rating);
        }
        if (best == dates->len) {
            i++;
            continue;
        }
        Column *date = &g_array_index(dates, Column, best);
        date->parts[date->count++] = clock;
        has_clock[best] = true;
        if (profile->columns[clock].shape == SHAPE_NUMBER && profile->columns[clock].most <= 24) {
            (void)add_part(profile, profile->columns[clock].cues, CUE_MINUTE, 59, is_used, date);
        }
        g_array_remove_index(clocks, i);
    }
}

static void read_offset(const char *header, Column *column) {
    g_autofree char *slug = text_slug(header);
    g_autofree char *lower = g_ascii_strdown(header, -1);
    const char *zone = strstr(lower, text_slug_has(slug, "utc") ? "utc" : "gmt");
    if (zone == NULL || !text_slug_has(slug, "utc|gmt")) {
        return;
    }
    zone += strlen("utc");
    zone += strspn(zone, " ");
    g_autofree char *sample =
        g_strdup_printf("2000-01-01 00:00 UTC%.*s", (int)strspn(zone, "+-:0123456789"), zone);
    Stamp stamp;
    column->has_offset = stamp_parse(sample, DATE_ORDER_UNKNOWN, &stamp) == STAMP_OK;
    column->offset = stamp.offset;
}

void column_find_form(const Profile *profile, Column *column) {
    const ColumnProfile *first = &profile->columns[column->parts[0]];
    const bool is_year = column->count >= 3 && first->shape == SHAPE_NUMBER && first->most < 1e4;
    const bool is_clock_only = column->count == 1 && is_clock(first);
    column->date_parts = is_year ? 3 : !is_clock_only;
    column->form = first->is_date_hour ? CLOCK_IN_DATE : CLOCK_AS_TEXT;
    if (column->count > column->date_parts) {
        const ColumnProfile *clock = &profile->columns[column->parts[column->date_parts]];
        if (clock->shape == SHAPE_NUMBER) {
            column->form = is_hhmmss(clock)   ? CLOCK_AS_HHMMSS
                           : clock->most > 24 ? CLOCK_AS_HHMM
                           : clock->is_whole  ? CLOCK_AS_HOUR
                                              : CLOCK_DOTTED;
        }
    }
    for (size_t i = 0; i < column->count; i++) {
        read_offset(profile->columns[column->parts[i]].header, column);
    }
}

static Instant read_time(const Profile *profile, Moment *moment, guint row, GString *joined) {
    const Column *column = &moment->column;
    const char *cells[MOST_PARTS] = {""};
    for (size_t i = 0; i < column->count; i++) {
        cells[i] = column_cell(&profile->columns[column->parts[i]], row)->text;
    }
    const char *text = column_join_time(column, cells, joined);
    Stamp stamp;
    Seconds seconds = 0;
    if ((moment->lengths != NULL &&
         stamp_parse_range(text, profile->date_order, &stamp, &moment->lengths[row]) == STAMP_OK) ||
        stamp_parse_named(text, profile->date_order, &stamp) == STAMP_OK) {
        return stamp.wall - (stamp.has_offset ? stamp.offset : column->offset);
    }
    const bool is_clock = stamp_parse_clock(text, &seconds);
    moment->is_clock_only |= is_clock && column->count == 1;
    return is_clock ? seconds : INSTANT_DAWN;
}

static void add_moment(const Profile *profile, Column column, Moments *moments) {
    column_find_form(profile, &column);
    const ColumnProfile *first = &profile->columns[column.parts[0]];
    Moment moment = {column, .times = g_new(Instant, profile->rows + 1),
                     .is_bare_count =
                         first->shape == SHAPE_NUMBER && first->is_whole && column.count == 1};
    if (column.date_parts > 0 && profile->columns[column.parts[column.count - 1]].holds_ranges) {
        moment.lengths = g_new0(Seconds, profile->rows + 1);
    }
    for (size_t i = 0; i < column.count; i++) {
        moment.cues |= profile->columns[column.parts[i]].cues;
    }
    g_autoptr(GString) joined = g_string_new(NULL);
    Span reach = SPAN_NONE;
    guint count = 0;
    for (guint row = 0; row < profile->rows; row++) {
        const Instant time = moment.times[row] = read_time(profile, &moment, row, joined);
        count += time != INSTANT_DAWN;
        reach = time != INSTANT_DAWN ? span_hull(reach, (Span){time, time}) : reach;
    }
    moment.is_clock_only &= first->shape != SHAPE_STAMP && first->shape != SHAPE_DATE;
    moment.fill = profile->rows > 0 ? (double)count / profile->rows : 1;
    /* A few times may all fall on midnight by chance. */
    const bool may_have_clock =
        count == 0 || (count < FEW_TIMES && strchr(column_value(first, 1)->text, ':') != NULL);
    moment.has_clock = column.count > column.date_parts || !is_date(first) || may_have_clock;
    moment.is_constant = count > 2 && span_length(reach) == 0;
    g_array_append_val(moments, moment);
}

static bool looks_timed(const ColumnProfile *column) {
    guint count = 0;
    for (guint i = 1; i < column->values->len; i++) {
        const char *text = column_value(column, i)->text;
        count += strlen(text) < strlen("Wednesday, 13 September 2025 10:00:00.000 +00:00") &&
                 strpbrk(text, ":/") != NULL && strpbrk(text, G_CSET_DIGITS) != NULL;
    }
    return 2 * count > column_distinct(column);
}

/* A usual header is believed over cells that we can't read, which are then told as bad rows. */
static bool is_whole_time(const Evidence *evidence, const ColumnProfile *column) {
    const bool is_id = (column->cues & (CUE_ID | CUE_DATE | CUE_CLOCK)) == CUE_ID;
    if (column->shape == SHAPE_STAMP || (column->is_counted && !is_id)) {
        return true;
    }
    double points = 0;
    for (Role role = 0; role < ROLE_COUNT; role++) {
        points = MAX(points, role_is_time(role) ? header_points(evidence->layout, evidence->kind,
                                                                role, column->header)
                                                : 0);
    }
    const bool may_be_time =
        column->shape == SHAPE_EMPTY ||
        (column->shape == SHAPE_TEXT &&
         (column_share_saying(column, SAYS_OPEN | SAYS_UNKNOWN) == 1 || looks_timed(column)));
    return points >= OWN_NAME_POINTS ||
           (may_be_time && (points > 0 || is_plainly(column, CUE_END)) &&
            !(column->cues & CUE_LENGTH));
}

static void clear_moment(gpointer moment) {
    g_free(((Moment *)moment)->times);
    g_free(((Moment *)moment)->lengths);
}

Moments *moments_find(const Evidence *evidence, const Columns *columns) {
    const Profile *profile = evidence->profile;
    Moments *moments = g_array_new(FALSE, FALSE, sizeof(Moment));
    g_array_set_clear_func(moments, clear_moment);
    for (Role role = 0; role < ROLE_COUNT; role++) {
        if (role_is_time(role) && columns_have(columns, role)) {
            add_moment(profile, columns->roles[role], moments);
        }
    }
    g_autofree bool *is_used = columns_list_used(columns);
    g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(Column));
    g_autoptr(GArray) clocks = g_array_new(FALSE, FALSE, sizeof(size_t));
    for (size_t i = 0; i < profile->width; i++) {
        is_used[i] |= layout_ignores(evidence->layout, profile->columns[i].header);
    }
    list_dates(profile, is_used, found);
    g_array_set_size(found, MIN(found->len, MOST_MOMENTS));
    list_clocks(profile, false, is_used, clocks);
    if (clocks->len == 0) {
        list_clocks(profile, true, is_used, clocks);
    }
    join_clocks(profile, found, clocks, is_used);
    for (guint i = 0; i < clocks->len; i++) {
        const Column clock = {.count = 1, .parts = {g_array_index(clocks, size_t, i)}};
        g_array_append_val(found, clock);
    }
    for (size_t i = 0; i < profile->width && found->len < 2 * MOST_MOMENTS; i++) {
        const Column whole = {.count = 1, .parts = {i}};
        g_array_append_vals(found, &whole,
                            !is_used[i] && is_whole_time(evidence, &profile->columns[i]));
    }
    for (guint i = 0; i < found->len; i++) {
        add_moment(profile, g_array_index(found, Column, i), moments);
    }
    return moments;
}

double moment_header_points(const Evidence *evidence, const Moment *moment, Role role) {
    double points = 0;
    for (size_t i = 0; i < moment->column.count; i++) {
        const char *header = evidence->profile->columns[moment->column.parts[i]].header;
        points = MAX(points, header_points(evidence->layout, evidence->kind, role, header));
    }
    return points;
}

Span moment_span(const Moment *start, const Moment *end, guint row) {
    Span span = {start->times[row], end->times[row]};
    if (span.start == INSTANT_DAWN || span.end == INSTANT_DAWN) {
        return SPAN_NONE;
    }
    if (span.end <= DAY) {
        span.end += floor_to(span.start, DAY);
        span.end += span.end < span.start ? DAY : 0;
    }
    return span;
}
