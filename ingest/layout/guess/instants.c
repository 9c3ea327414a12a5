#include "ingest/layout/guess/instants.h"

#include "core/text.h"

#include <math.h>

void instant_choose_by_header(const Evidence *evidence, const Moments *moments, Role role,
                              Columns *columns) {
    const Moment *found[2] = {NULL}; /* the best, and the next */
    double points[2] = {0};
    for (guint i = 0; i < moments->len; i++) {
        const Moment *moment = moments_at(moments, i);
        const double rating = moment_header_points(evidence, moment, role);
        const int place = rating > points[0] ? 0 : 1;
        if (rating > points[1] && !moment->is_clock_only &&
            !columns_use(columns, moment->column.parts[0])) {
            found[1] = found[place];
            points[1] = points[place];
            found[place] = moment;
            points[place] = rating;
        }
    }
    if (found[0] != NULL) {
        columns_take_by_header(columns, role, found[0]->column, points[0],
                               found[1] != NULL ? &found[1]->column : NULL, points[1]);
    }
}

static double rate(const Evidence *evidence, const Moments *moments, const Moment *moment) {
    const double header = moment_header_points(evidence, moment, ROLE_TIME);
    const bool is_cued = moment->cues & (CUE_DATE | CUE_CLOCK | CUE_START | CUE_END);
    /* Traffic in bytes may pass for a time, but it does not stay within a few years. */
    const bool is_mere_number =
        evidence->profile->columns[moment->column.parts[0]].shape == SHAPE_NUMBER && !is_cued &&
        moment->column.count == 1 && (moment->column.parts[0] > 1 || moment->cues & CUE_DETAIL);
    if (moment->is_clock_only || (header == 0 && (moment->fill < 0.5 || is_mere_number))) {
        /* As a last resort, so that its rows are told as bad. */
        return header > 0 ? -OWN_NAME_POINTS : -INFINITY;
    }
    bool has_finer = false;
    bool has_varying = false;
    for (guint i = 0; i < moments->len; i++) {
        const Moment *other = moments_at(moments, i);
        const bool is_time =
            other->fill > 0.5 && !other->is_constant && !other->is_clock_only &&
            evidence->profile->columns[other->column.parts[0]].shape != SHAPE_NUMBER &&
            !(other->cues & (CUE_ASIDE | CUE_UPDATED));
        has_finer |= is_time && other->has_clock && (other->cues & CUE_STRANGE) == 0;
        has_varying |= is_time;
    }
    const double words = moment->cues & (CUE_ASIDE | CUE_FORESEEN) ? 0
                         : moment->cues & (CUE_END | CUE_UPDATED)  ? 1.5
                         : moment->cues & CUE_START                ? 4.5
                         : is_cued                                 ? 3
                                                                   : 1.5;
    return (header > 0 ? header : words) - (has_finer && !moment->has_clock ? 4 : 0) -
           (has_varying && moment->is_constant && header == 0 ? 3 : 0);
}

/* By how much the second is later in every row; -1 if that differs, or it is earlier. */
static Seconds steady_lag(const Profile *profile, const Moment *first, const Moment *second) {
    Span lags = SPAN_NONE;
    for (guint row = 0; row < profile->rows; row++) {
        const Span span = moment_span(first, second, row);
        const Seconds lag = span.end - span.start;
        lags = span.start != INSTANT_FOREVER ? span_hull(lags, (Span){lag, lag}) : lags;
    }
    return span_length(lags) <= HOUR && lags.start >= 0 ? lags.start : -1;
}

static const Moment *find_best(const Evidence *evidence, const Moments *moments,
                               const Columns *columns, double *points) {
    const Moment *best = NULL;
    double best_points = -INFINITY;
    for (guint i = 0; i < moments->len; i++) {
        const Moment *moment = moments_at(moments, i);
        const bool is_given = column_equals(&columns->roles[ROLE_TIME], &moment->column);
        points[i] =
            is_given ? INFINITY
            : evidence->is_settled[ROLE_TIME] || columns_use(columns, moment->column.parts[0])
                ? -INFINITY
                : rate(evidence, moments, moment);
        if (points[i] > best_points || (best != NULL && points[i] == best_points &&
                                        steady_lag(evidence->profile, moment, best) > 0)) {
            best = moment;
            best_points = points[i];
        }
    }
    return best;
}

void instant_choose(const Evidence *evidence, const Moments *moments, Columns *columns,
                    Span *spans) {
    g_autofree double *points = g_new0(double, moments->len + 1);
    const Moment *best = find_best(evidence, moments, columns, points);
    if (best == NULL) {
        columns_ask(columns, ROLE_TIME, ROLE_TIME, NULL);
        return;
    }
    for (guint row = 0; row < evidence->profile->rows; row++) {
        const Instant time = best->times[row];
        spans[row] = time != INSTANT_DAWN ? (Span){time, time} : SPAN_NONE;
    }
    if (columns_have(columns, ROLE_TIME)) {
        return;
    }
    const double header = moment_header_points(evidence, best, ROLE_TIME);
    const double best_points = points[best - moments_at(moments, 0)];
    const Moment *rival = NULL;
    for (guint i = 0; i < moments->len; i++) {
        const Moment *other = moments_at(moments, i);
        const bool is_close =
            other != best && best_points - points[i] < CLEAR_LEAD && !(other->cues & CUE_END);
        if (is_close && header == 0 && steady_lag(evidence->profile, best, other) < 0) {
            columns_ask(columns, ROLE_TIME, ROLE_TIME, &best->column);
            columns_ask(columns, ROLE_TIME, ROLE_TIME, &other->column);
        }
        rival = is_close && rival == NULL && steady_lag(evidence->profile, best, other) != 0
                    ? other
                    : rival;
    }
    if (header > 0) {
        columns_take_by_header(
            columns, ROLE_TIME, best->column, header, rival != NULL ? &rival->column : NULL,
            rival != NULL ? moment_header_points(evidence, rival, ROLE_TIME) : 0);
    } else if (!columns_lack(columns, ROLE_TIME)) {
        columns_take(columns, ROLE_TIME, best->column, "cells that hold a time in every row");
    }
}

static bool has_word(const ColumnProfile *column, GPtrArray *words) {
    for (guint i = 1; words->len > 0 && i < column->values->len; i++) {
        g_autofree char *key = text_key(column_value(column, i)->text);
        if (g_ptr_array_find_with_equal_func(words, key, g_str_equal, NULL)) {
            return true;
        }
    }
    return false;
}

static double rate_state(const Evidence *evidence, const ColumnProfile *column, bool has_start,
                         bool is_strict) {
    const double header =
        has_start ? 0 : header_points(evidence->layout, KIND_TICKETS, ROLE_STATE, column->header);
    const double downs = column_share_saying(column, SAYS_DOWN);
    const double ups = column_share_saying(column, SAYS_UP);
    const bool says_states =
        column_share_saying(column, SAYS_DOWN | SAYS_UP | SAYS_PAUSED) > 0.8 &&
        ((downs > 0 && ups > 0) || (!has_start && (column->cues & CUE_STATUS)));
    const bool is_flag = !has_start && column->filled > 0 && column_distinct(column) <= 4 &&
                         cell_answer(column_value(column, 1)->text) != ANSWER_NONE;
    /* The state that it left. */
    if (column->cues & (CUE_ASIDE | CUE_START) && flag_sayings(column->header, true) == 0) {
        return 0;
    }
    if (has_word(column, evidence->settings->down_words) &&
        (header > 0 || column_distinct(column) <= 4)) {
        return 2 * OWN_NAME_POINTS + header;
    }
    if (is_strict) {
        return ups > 0 || (is_flag && (column->cues & CUE_STATUS)) ? header : 0;
    }
    /* Each down has its up, so two states are about as common as each other. */
    const bool alternates =
        !has_start && column_distinct(column) == 2 && column->filled == evidence->profile->rows &&
        fabs(column_value(column, 1)->count / (double)column->filled - 0.5) < 0.15 &&
        !(column->cues & (CUE_SITE | CUE_PLACE));
    const bool opens_and_closes =
        column_share_saying(column, SAYS_OPEN | SAYS_CLOSED | SAYS_DOWN | SAYS_UP) == 1;

    if (is_flag && flag_sayings(column->header, true) != 0) {
        return USUAL_NAME_POINTS;
    }
    return header + (says_states ? OWN_NAME_POINTS : 0) +
           ((alternates && opens_and_closes) ||
                    ((alternates || is_flag) && (column->cues & CUE_STATUS))
                ? 1
                : 0);
}

void log_choose_state(const Evidence *evidence, const Moments *moments, Columns *columns,
                      bool is_strict) {
    /* Tickets whose end was not found must not pass for a log. */
    bool has_start = false;
    for (guint i = 0; i < moments->len && !columns_have(columns, ROLE_TIME); i++) {
        has_start |= (moments_at(moments, i)->cues & (CUE_START | CUE_OPENED)) != 0;
    }
    double best = 0;
    Column found[2] = {{0}}; /* the best, and one as good */
    for (size_t i = 0; i < evidence->profile->width; i++) {
        const double points =
            columns_use(columns, i)
                ? 0
                : rate_state(evidence, &evidence->profile->columns[i], has_start, is_strict);
        if (points > 0 && points >= best) {
            found[1].count = 0;
            found[points == best] = (Column){.count = 1, .parts = {i}};
        }
        best = MAX(best, points);
    }
    if (found[1].count > 0) {
        columns_ask(columns, ROLE_STATE, ROLE_STATE, &found[0]);
        columns_ask(columns, ROLE_STATE, ROLE_STATE, &found[1]);
    } else if (best > 0) {
        columns_take(columns, ROLE_STATE, found[0],
                     "cells that say down and up, beside a single time");
    }
}
