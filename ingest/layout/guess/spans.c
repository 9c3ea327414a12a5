#include "ingest/layout/guess/spans.h"

#include "ingest/layout/guess/lengths.h"

#include <math.h>

#define NEVER (-INFINITY)
#define WORD_POINTS 4.0
#define OPENING_POINTS 2.5
#define CLOSING_POINTS 1.5
#define CONFIRMED_POINTS 3.0
#define LEAST_POINTS (-1.0)

typedef struct {
    const Moment *start;
    const Moment *end;    /* NULL where the length ends it */
    const Length *length; /* with an end, the one that confirms it; may then be NULL */
    double unit;          /* of the length, as the end shows it */
    double points;
    double start_points; /* of the headers alone */
    double end_points;
} Reading;

/* The differences between two times. */
typedef struct {
    guint count;
    guint ordered;
    guint same_day;
    guint long_ones;
    guint kinds; /* of whole hours, up to FEW_KINDS + 1; more if any is not whole */
    Span starts;
    Span ends;
} Gaps;

enum { FEW_KINDS = 4 };

static Gaps measure_gaps(const Profile *profile, const Moment *start, const Moment *end) {
    Gaps gaps = {.starts = SPAN_NONE, .ends = SPAN_NONE};
    Seconds kinds[FEW_KINDS + 1];
    for (guint row = 0; row < profile->rows; row++) {
        const Span span = moment_span(start, end, row);
        if (span.start == INSTANT_FOREVER) {
            continue;
        }
        const Seconds gap = span.end - span.start;
        gaps.count++;
        /* A date alone says nothing of the order within its day. */
        gaps.ordered +=
            gap >= (end->has_clock ? 0 : 1 - DAY) && (!end->is_clock_only || gap < 18 * HOUR);
        gaps.same_day += floor_to(span.end, DAY) == floor_to(span.start, DAY);
        gaps.long_ones += gap > 60 * DAY;
        gaps.starts = span_hull(gaps.starts, (Span){span.start, span.start});
        gaps.ends = span_hull(gaps.ends, (Span){span.end, span.end});
        guint kind = 0;
        while (kind < gaps.kinds && gaps.kinds <= FEW_KINDS && kinds[kind] != gap) {
            kind++;
        }
        if (gap % (HOUR / 2) != 0) {
            gaps.kinds = FEW_KINDS + 1;
        } else if (kind == gaps.kinds && gaps.kinds <= FEW_KINDS) {
            kinds[gaps.kinds++] = gap;
        }
    }
    return gaps;
}

/* A deadline lies one of a few round lengths after another time. */
static bool is_deadline(const Profile *profile, const Moments *moments, const Moment *moment) {
    for (guint i = 0; i < moments->len && !(moment->cues & CUES_OF_MOMENT); i++) {
        const Gaps gaps = measure_gaps(profile, moments_at(moments, i), moment);
        if (moments_at(moments, i) != moment && moment->has_clock && gaps.count >= 3 * FEW_KINDS &&
            gaps.kinds <= FEW_KINDS && gaps.ordered == gaps.count &&
            gaps.ends.end > gaps.starts.end) {
            return true;
        }
    }
    return false;
}

static bool is_closing(const Evidence *evidence, const Moment *moment) {
    return moment_header_points(evidence, moment, ROLE_END) == 0 &&
           ((moment->cues & (CUE_CLOSED | CUE_END)) == CUE_CLOSED ||
            moment_header_points(evidence, moment, ROLE_CLOSED) > 0);
}

static double rate_words(const Evidence *evidence, const Moment *moment, Role role) {
    const Cues ends = CUE_END | CUE_CLOSED;
    const Cues cues = moment->cues;
    const Cues aside =
        CUE_ASIDE | CUE_UPDATED | CUE_PERSON | (evidence->kind == KIND_TICKETS ? CUE_FORESEEN : 0);
    if ((cues & aside) ||
        (moment->is_bare_count && (cues & (CUE_ID | CUE_DETAIL | CUE_UNIT | CUE_LENGTH)))) {
        return NEVER;
    }
    /* "Downtime end" and "power back from" are ends. */
    if (role == ROLE_START) {
        return cues & ends                        ? NEVER
               : cues & CUE_START                 ? WORD_POINTS
               : cues & (CUE_OPENED | CUE_OUTAGE) ? OPENING_POINTS
                                                  : 0;
    }
    if (cues & ends) {
        return is_closing(evidence, moment) ? CLOSING_POINTS
                                            : WORD_POINTS + (cues & CUE_CLOSED ? -CLEAR_LEAD : 0);
    }
    return cues & (CUE_START | CUE_OPENED) ? NEVER : 0;
}

/* What speaks for the moment in a role, whatever it is paired with. */
static double rate_moment(const Evidence *evidence, const Moments *moments, const Columns *columns,
                          const Moment *moment, Role role) {
    const bool is_closed =
        role == ROLE_END && column_equals(&columns->roles[ROLE_CLOSED], &moment->column);
    if (is_closed || column_equals(&columns->roles[role], &moment->column)) {
        return is_closed ? 4.8 : 2 * OWN_NAME_POINTS;
    }
    if (columns_use(columns, moment->column.parts[0]) ||
        (role == ROLE_START && moment->is_clock_only) ||
        evidence
            ->is_settled[role == ROLE_END && is_closing(evidence, moment) ? ROLE_CLOSED : role]) {
        return NEVER;
    }
    const double points = moment_header_points(evidence, moment, role);
    if (points > 0) {
        return points;
    }
    const double words = rate_words(evidence, moment, role);
    if (words != 0) {
        return words;
    }
    const bool is_odd =
        moment->is_constant || moment->fill == 0 ||
        (moment->is_clock_only && (moment->cues & (CUE_OUTAGE | CUE_STATUS | CUE_ID | CUE_TYPE)));
    return is_odd || is_deadline(evidence->profile, moments, moment)           ? NEVER
           : moment->is_bare_count && !(moment->cues & (CUE_DATE | CUE_CLOCK)) ? -0.5
                                                                               : 0;
}

static double rate_fill(const Moments *moments, const Moment *moment, Role role) {
    bool has_finer = false;
    double fullest = 0;
    for (guint i = 0; i < moments->len; i++) {
        const Moment *other = moments_at(moments, i);
        has_finer |= other->has_clock && other->fill > 0.5 && !other->is_constant &&
                     !(other->cues & (CUE_UPDATED | CUE_ASIDE));
        fullest = MAX(fullest, other->fill);
    }
    const double coarse = has_finer && !moment->has_clock ? 3.5 : 0;
    return -coarse - (role == ROLE_START             ? 6 * MAX(0, fullest - 0.05 - moment->fill)
                      : moment->fill < 0.5 * fullest ? 0.5
                                                     : 0);
}

static void rate_pair(const Evidence *evidence, const Lengths *lengths, Reading *reading) {
    const Gaps gaps = measure_gaps(evidence->profile, reading->start, reading->end);
    const bool is_named = reading->start_points > 0 && reading->end_points > 0;
    const bool is_known = MIN(reading->start_points, reading->end_points) >= USUAL_NAME_POINTS;
    /* Beside a whole stamp, a time of day that mostly lies before the start's is a length. */
    if (reading->end->is_clock_only && reading->start->column.count == 1 &&
        reading->end_points < OWN_NAME_POINTS && gaps.same_day < 0.6 * gaps.count) {
        reading->points = NEVER;
    }
    const bool is_stamp_of_export =
        span_length(gaps.ends) < HOUR && span_length(gaps.starts) > WEEK;
    const bool is_copy = gaps.count > 2 && gaps.kinds == 1;
    if (gaps.ordered < (is_named ? 0.6 : 0.9) * gaps.count ||
        (reading->end_points == 0 &&
         (is_stamp_of_export || is_copy || gaps.long_ones > gaps.count / 2))) {
        reading->points += is_known ? -WORD_POINTS : NEVER;
    }
    /* Files that give each time twice give both in UTC, or both not. */
    reading->points -=
        reading->start->column.has_offset != reading->end->column.has_offset && !is_known ? 1.5 : 0;
    for (guint i = 0; i < lengths->len; i++) {
        const Length *length = lengths_at(lengths, i);
        const double unit =
            reading->length == NULL || length->points > reading->length->points
                ? length_confirms(evidence->profile, length, reading->start, reading->end)
                : 0;
        reading->length = unit > 0 ? length : reading->length;
        reading->unit = unit > 0 ? unit : reading->unit;
    }
    if (reading->length != NULL) {
        reading->points += is_closing(evidence, reading->end) ? 1 : CONFIRMED_POINTS;
    }
}

static int by_points(gconstpointer left, gconstpointer right) {
    const double lead = ((const Reading *)right)->points - ((const Reading *)left)->points;
    return (lead > 0) - (lead < 0);
}

/* Where the start has its time of day in a column of its own, so has the end. */
static bool is_clock_beside(const Profile *profile, const Moment *start, const Length *length) {
    const ColumnProfile *column = &profile->columns[length->column.parts[0]];
    return start->column.count > 1 && column->shape == SHAPE_CLOCK &&
           (column->cues & (CUE_END | CUE_LENGTH)) == CUE_END;
}

/* The believable readings, best first. */
static GArray *list_readings(const Evidence *evidence, const Moments *moments,
                             const Lengths *lengths, const Columns *columns) {
    GArray *readings = g_array_new(FALSE, FALSE, sizeof(Reading));
    g_autofree double *end_points = g_new(double, moments->len + 1);
    for (guint i = 0; i < moments->len; i++) {
        end_points[i] = rate_moment(evidence, moments, columns, moments_at(moments, i), ROLE_END);
    }
    for (guint i = 0; i < moments->len; i++) {
        const Moment *start = moments_at(moments, i);
        const double points = rate_moment(evidence, moments, columns, start, ROLE_START);
        const double base = points + rate_fill(moments, start, ROLE_START);
        const bool is_believable = points >= USUAL_NAME_POINTS || base >= LEAST_POINTS;
        for (guint k = 0; is_believable && k < moments->len; k++) {
            const Moment *end = moments_at(moments, k);
            Reading reading = {start, end,
                               .points = base + end_points[k] + rate_fill(moments, end, ROLE_END),
                               .start_points = points, .end_points = end_points[k]};
            if (k != i && end_points[k] != NEVER) {
                rate_pair(evidence, lengths, &reading);
                g_array_append_vals(
                    readings, &reading,
                    reading.points != NEVER &&
                        (end_points[k] > 0 || reading.points - base >= LEAST_POINTS));
            }
        }
        for (guint k = 0; is_believable && k < lengths->len; k++) {
            const Length *length = lengths_at(lengths, k);
            const Reading reading = {start,
                                     NULL,
                                     length,
                                     .points = base + length->points,
                                     .start_points = points,
                                     .end_points = length->points};
            g_array_append_vals(readings, &reading,
                                length->points > 0 &&
                                    !column_has(&start->column, length->column.parts[0]) &&
                                    !is_clock_beside(evidence->profile, start, length));
        }
    }
    g_array_sort(readings, by_points);
    return readings;
}

static Span span_of(const Reading *reading, guint row) {
    if (reading->end != NULL) {
        return moment_span(reading->start, reading->end, row);
    }
    const Length *length = reading->length;
    const Instant start = reading->start->times[row];
    const double seconds = length->amounts[row] * (!length->is_bare   ? 1
                                                   : length->unit > 0 ? length->unit
                                                                      : MINUTE);
    return start == INSTANT_DAWN || !(seconds >= 0 && seconds < YEAR)
               ? SPAN_NONE
               : (Span){start, start + (Seconds)seconds};
}

/* By how large a share the two readings' lengths differ. */
static double difference(const Profile *profile, const Reading *a, const Reading *b) {
    if (a->length != NULL && a->length == b->length && a->start == b->start &&
        (a->end == NULL || b->end == NULL)) {
        return 0;
    }
    double apart = 0;
    double total = 0;
    for (guint row = 0; row < profile->rows; row++) {
        const Span spans[] = {span_of(a, row), span_of(b, row)};
        if (spans[0].start != INSTANT_FOREVER && spans[1].start != INSTANT_FOREVER) {
            apart += MAX(0, fabs((double)(span_length(spans[0]) - span_length(spans[1]))) - MINUTE);
            total += (double)span_length(spans[0]);
        }
    }
    return apart / MAX(1, total);
}

static Column column_of(const Reading *reading, Role role) {
    const Moment *moment = role == ROLE_START ? reading->start : reading->end;
    return moment != NULL ? moment->column : reading->length->column;
}

static double points_of(const Reading *reading, Role role) {
    return role == ROLE_START ? reading->start_points : reading->end_points;
}

static Role role_of(const Evidence *evidence, const Reading *reading, Role side) {
    if (side == ROLE_START || reading->end == NULL) {
        return side == ROLE_START ? side : ROLE_DURATION;
    }
    return evidence->kind == KIND_TICKETS && is_closing(evidence, reading->end) ? ROLE_CLOSED
                                                                                : side;
}

static const char *reason_for(const Reading *best, Role side) {
    if (best->end != NULL && best->length != NULL) {
        return "a column of lengths equals the end less the start";
    }
    if (points_of(best, side) > 0.25) {
        return "the words of its header, and its cells";
    }
    return side == ROLE_START  ? "the first of the times in a row"
           : best->end != NULL ? "the only time that follows the start"
                               : "the only column of lengths";
}

/* `side` is the start or the end. */
static void settle(const Evidence *evidence, const GArray *readings, Role side, Columns *columns) {
    const Reading *best = &g_array_index(readings, Reading, 0);
    const Role role = role_of(evidence, best, side);
    const Column chosen = column_of(best, side);
    if (columns_have(columns, role)) {
        return;
    }
    const double points = points_of(best, side);
    const bool is_by_header =
        points >= USUAL_NAME_POINTS || header_points(evidence->layout, evidence->kind, role,
                                                     columns->header->cells[chosen.parts[0]]) > 0;
    const Reading *rival = NULL;
    for (guint i = 1; i < readings->len; i++) {
        const Reading *other = &g_array_index(readings, Reading, i);
        const Column column = column_of(other, side);
        const bool differs =
            !column_equals(&column, &chosen) && difference(evidence->profile, best, other) > 0.02;
        if (differs && !is_by_header && best->points - other->points < CLEAR_LEAD) {
            columns_ask(columns, side, role, &chosen);
            columns_ask(columns, side, role_of(evidence, other, side), &column);
        }
        const bool is_named =
            points_of(other, side) >= (role == ROLE_DURATION ? 2.75 : WORD_POINTS) &&
            role_of(evidence, other, side) == role;
        rival = rival == NULL && differs && is_named ? other : rival;
    }
    const Column rival_column = rival != NULL ? column_of(rival, side) : chosen;
    if (is_by_header) {
        /* Words such as "fault began" rival a usual header such as "created". */
        columns_take_by_header(columns, role, chosen, points, rival != NULL ? &rival_column : NULL,
                               rival != NULL ? MAX(USUAL_NAME_POINTS, points_of(rival, side)) : 0);
    } else if (!columns_lack(columns, side)) {
        columns_take(columns, role, chosen, reason_for(best, side));
        if (side == ROLE_END && points <= 1 && (best->end == NULL || best->length == NULL)) {
            const bool leaves_most_open = best->end != NULL && best->end->fill < 0.5;
            columns_doubt(columns, role, NULL,
                          leaves_most_open ? SEVERITY_SERIOUS : SEVERITY_WARNING);
        }
    }
}

/* The other ways to end serve rows that lack the first. */
static void add_fallbacks(const Evidence *evidence, const GArray *readings, Columns *columns) {
    const Reading *best = &g_array_index(readings, Reading, 0);
    for (guint i = 0; i < readings->len; i++) {
        const Reading *other = &g_array_index(readings, Reading, i);
        const Role role = role_of(evidence, other, ROLE_END);
        const Column column = column_of(other, ROLE_END);
        if (other->start != best->start || other->end_points < CLOSING_POINTS) {
            continue;
        }
        const bool is_confirmed = best->end != NULL && other->length == best->length;
        /* An end that only a word names gives way to the length that the user or the file gave. */
        const bool is_sound = role == ROLE_DURATION
                                  ? is_confirmed || other->end_points > 2.75 || other == best
                                  : role == ROLE_CLOSED || other->end_points >= USUAL_NAME_POINTS ||
                                        other->end->fill < 0.5;
        if (is_sound && !columns_have(columns, role) && !columns_use(columns, column.parts[0])) {
            columns_take(columns, role, column, "its header");
        }
        if (role == ROLE_DURATION && column_equals(&columns->roles[role], &column)) {
            const bool is_told =
                other->length->unit > 0 || !is_confirmed || !other->length->is_bare;
            columns->duration_unit = is_told ? other->length->unit : best->unit;
        }
    }
}

static Ending judge(const Evidence *evidence, const GArray *readings) {
    const Reading *best = readings->len > 0 ? &g_array_index(readings, Reading, 0) : NULL;
    if (best == NULL) {
        return ENDING_NONE;
    }
    return role_of(evidence, best, ROLE_END) == ROLE_END && best->end_points >= WORD_POINTS
               ? ENDING_NAMED
               : ENDING_UNNAMED;
}

/* The start whose cells give the end too, unless another column names that. */
static const Moment *find_range(const Evidence *evidence, const Moments *moments,
                                const GArray *readings, const Columns *columns) {
    const Reading *best = readings->len > 0 ? &g_array_index(readings, Reading, 0) : NULL;
    for (guint i = 0; judge(evidence, readings) != ENDING_NAMED && i < moments->len; i++) {
        const Moment *moment = moments_at(moments, i);
        if (moment->lengths != NULL && (best == NULL || best->start == moment) &&
            (!evidence->is_settled[ROLE_END] || columns_share_range(columns)) &&
            rate_moment(evidence, moments, columns, moment, ROLE_START) != NEVER) {
            return moment;
        }
    }
    return NULL;
}

static void take_range(const Profile *profile, const Moment *range, Columns *columns, Span *spans) {
    for (Role role = ROLE_START; role <= ROLE_END; role++) {
        if (!columns_have(columns, role)) {
            columns_take(columns, role, range->column, "cells that hold a range of times");
        }
    }
    if (range->cues & CUE_STRANGE) {
        columns_doubt(columns, ROLE_END, NULL, SEVERITY_WARNING);
    }
    for (guint row = 0; row < profile->rows; row++) {
        const Instant start = range->times[row];
        spans[row] = start != INSTANT_DAWN ? (Span){start, start + range->lengths[row]} : SPAN_NONE;
    }
}

Ending spans_try(const Evidence *evidence, const Moments *moments, const Columns *columns) {
    g_autoptr(Lengths) lengths = lengths_find(evidence, columns);
    g_autoptr(GArray) readings = list_readings(evidence, moments, lengths, columns);
    return find_range(evidence, moments, readings, columns) != NULL ? ENDING_NAMED
                                                                    : judge(evidence, readings);
}

/* With no reading, the start may still be plain, and any other time may be the end. */
static void ask_for_any(const Evidence *evidence, const Moments *moments, const Lengths *lengths,
                        Columns *columns) {
    for (guint i = 0; i < moments->len && !columns_have(columns, ROLE_START); i++) {
        if (rate_moment(evidence, moments, columns, moments_at(moments, i), ROLE_START) >=
            (moments->len > 1 ? OPENING_POINTS : 0)) {
            columns_take(columns, ROLE_START, moments_at(moments, i)->column, "its header");
        }
    }
    for (Role side = ROLE_START + columns_have(columns, ROLE_START); side <= ROLE_END; side++) {
        columns_ask(columns, side, side, NULL);
        for (guint i = 0; i < moments->len; i++) {
            if (!columns_use(columns, moments_at(moments, i)->column.parts[0])) {
                columns_ask(columns, side, side, &moments_at(moments, i)->column);
            }
        }
    }
    for (guint i = 0; i < lengths->len; i++) {
        const Column column = lengths_at(lengths, i)->column;
        if (evidence->profile->columns[column.parts[0]].cues & (CUE_UNIT | CUE_LENGTH)) {
            columns_ask(columns, ROLE_END, ROLE_DURATION, &column);
        }
    }
}

void spans_choose(const Evidence *evidence, const Moments *moments, Columns *columns, Span *spans) {
    g_autoptr(Lengths) lengths = lengths_find(evidence, columns);
    g_autoptr(GArray) readings = list_readings(evidence, moments, lengths, columns);
    const Moment *range = find_range(evidence, moments, readings, columns);
    if (range != NULL) {
        take_range(evidence->profile, range, columns, spans);
    }
    if (columns_share_range(columns)) {
        return;
    }
    if (readings->len == 0) {
        ask_for_any(evidence, moments, lengths, columns);
        return;
    }
    settle(evidence, readings, ROLE_START, columns);
    settle(evidence, readings, ROLE_END, columns);
    if (!columns_lack(columns, ROLE_END)) {
        add_fallbacks(evidence, readings, columns);
    }
    for (guint row = 0; row < evidence->profile->rows; row++) {
        spans[row] = span_of(&g_array_index(readings, Reading, 0), row);
    }
}
