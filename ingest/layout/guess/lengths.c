#include "ingest/layout/guess/lengths.h"

#include "core/duration.h"

#include <math.h>

enum { MOST_LENGTHS = 60, ROWS_COMPARED = 200 };

static const double UNITS[] = {MINUTE, 1, HOUR, DAY, 0.001};

/* These make it another length than the outage's: customer minutes, or the time to respond. */
#define OTHER_LENGTHS (CUE_DETAIL | CUE_ASIDE | CUE_FORESEEN | CUE_PERSON | CUE_ID)

static double rate(const Evidence *evidence, const ColumnProfile *column) {
    const double points =
        header_points(evidence->layout, evidence->kind, ROLE_DURATION, column->header);
    const Cues own = CUE_UNIT | CUE_MINUTE | CUE_OUTAGE | CUE_START | CUE_END | CUE_CLOCK |
                     CUE_FILLER | CUE_TICKET;
    if (points > 0) {
        return 2.75 + points / 100;
    }
    if (column->cues & OTHER_LENGTHS) {
        return (column->cues & CUE_LENGTH) && !(column->cues & CUE_FORESEEN) ? 0.25 : -1;
    }
    if (column->cues & CUE_LENGTH) {
        return column->cues & (CUE_STRANGE | CUE_SITE | CUE_PLACE) && !(column->cues & CUE_OUTAGE)
                   ? 1
                   : 2.75;
    }
    /* "Outage Time" and "Recovery Time" may be when, or how long. */
    if ((column->cues & CUE_CLOCK) && (column->cues & (CUE_OUTAGE | CUE_END)) &&
        (column->shape == SHAPE_CLOCK || column->shape == SHAPE_LENGTH)) {
        return 2.7;
    }
    if ((column->cues & CUE_UNIT) && (column->cues & ~own) == 0) {
        return 1.5;
    }
    /* With no word for it, only units show a length: 60:11 may be a code. */
    return column->shape == SHAPE_LENGTH && strchr(column_value(column, 1)->text, ':') == NULL
               ? 0.25
               : -1;
}

/* Whether the next column holds what is left over, as minutes beside hours, and is no copy. */
static bool is_followed_by_rest(const Profile *profile, size_t index) {
    const ColumnProfile *large = &profile->columns[index];
    const ColumnProfile *small = large + 1;
    if (index + 1 == profile->width || large->shape > SHAPE_NUMBER || large->shape == SHAPE_TEXT ||
        small->shape != SHAPE_NUMBER || !large->is_whole ||
        ((large->cues ^ small->cues) & (CUES_OF_MOMENT | CUE_DETAIL | CUE_PERSON | CUE_ID))) {
        return false;
    }
    const double ratio =
        duration_unit_in_header(large->header) / duration_unit_in_header(small->header);
    bool is_copy = large->most > 0;
    for (guint row = 0; row < profile->rows; row++) {
        const double rest = column_cell(small, row)->number;
        is_copy &= !isnan(rest) && !(fabs(column_cell(large, row)->number * ratio - rest) >= ratio);
    }
    return (ratio == 24 || ratio == 60) && small->most < ratio && !is_copy;
}

static Length read_length(const Evidence *evidence, const Row *header, Column parts) {
    const Profile *profile = evidence->profile;
    const size_t index = parts.parts[0];
    const ColumnProfile *column = &profile->columns[index];
    double unit = evidence->settings->duration_unit;
    unit = unit > 0 ? unit : duration_unit_in_header(column->header);
    unit = unit > 0 ? unit : duration_unit_in_header(row_cell(evidence->units, index));
    const Length length = {parts, rate(evidence, column),
                           column->shape == SHAPE_NUMBER && parts.count == 1, unit,
                           g_new(double, profile->rows + 1)};
    g_autoptr(GString) joined = g_string_new(NULL);
    for (guint row = 0; row < profile->rows; row++) {
        const char *cells[MOST_PARTS] = {""};
        for (size_t i = 0; i < parts.count; i++) {
            cells[i] = column_cell(&profile->columns[parts.parts[i]], row)->text;
        }
        const char *text =
            parts.count > 1 ? column_join_length(header, &parts, cells, joined) : cells[0];
        length.amounts[row] = column_cell(column, row)->number;
        if (!length.is_bare &&
            duration_parse(text, DECIMAL_UNKNOWN, unit, &length.amounts[row]) != DURATION_OK) {
            length.amounts[row] = NAN;
        }
    }
    return length;
}

/* Of two copies of one length, one that names its unit gives the other's away. */
static double find_unit_by_copy(const Profile *profile, const Length *bare, const Length *copy) {
    double totals[2] = {0};
    for (guint row = 0; row < profile->rows; row++) {
        const double seconds = copy->amounts[row] * (copy->is_bare ? copy->unit : 1);
        totals[0] += isnan(bare->amounts[row] + seconds) ? 0 : bare->amounts[row];
        totals[1] += isnan(bare->amounts[row] + seconds) ? 0 : seconds;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(UNITS); i++) {
        if (fabs(totals[0] * UNITS[i] - totals[1]) < totals[1] / 50) {
            return UNITS[i];
        }
    }
    return 0;
}

static void clear_length(gpointer length) {
    g_free(((Length *)length)->amounts);
}

Lengths *lengths_find(const Evidence *evidence, const Columns *columns) {
    const Profile *profile = evidence->profile;
    Lengths *lengths = g_array_new(FALSE, FALSE, sizeof(Length));
    g_array_set_clear_func(lengths, clear_length);
    g_autofree bool *is_used = columns_list_used(columns);
    for (size_t i = 0; i < profile->width; i++) {
        const ColumnProfile *column = &profile->columns[i];
        const bool is_given =
            columns_have(columns, ROLE_DURATION) && columns->roles[ROLE_DURATION].parts[0] == i;
        const bool is_named =
            header_points(evidence->layout, evidence->kind, ROLE_DURATION, column->header) > 0;
        const bool may_be =
            column->shape != SHAPE_STAMP && column->shape != SHAPE_DATE &&
            (is_named || (column->shape != SHAPE_TEXT && lengths->len < MOST_LENGTHS));
        if (is_given || (may_be && !is_used[i])) {
            Column parts =
                is_given ? columns->roles[ROLE_DURATION] : (Column){.count = 1, .parts = {i}};
            while (!is_given && rate(evidence, column) > 0 && is_followed_by_rest(profile, i) &&
                   !is_used[i + 1]) {
                parts.parts[parts.count++] = ++i;
            }
            Length length = read_length(evidence, columns->header, parts);
            length.points = is_given                              ? 4.9
                            : evidence->is_settled[ROLE_DURATION] ? -1
                                                                  : length.points;
            length.unit = is_given && length.unit == 0 ? columns->duration_unit : length.unit;
            g_array_append_val(lengths, length);
        }
    }
    for (guint i = 0; i < lengths->len; i++) {
        Length *length = &g_array_index(lengths, Length, i);
        for (guint k = 0;
             length->points > 0 && length->is_bare && length->unit == 0 && k < lengths->len; k++) {
            length->unit = lengths_at(lengths, k)->points > 0 && k != i
                               ? find_unit_by_copy(profile, length, lengths_at(lengths, k))
                               : 0;
        }
    }
    return lengths;
}

/* Lengths are rounded, and so are times. A row that is no longer than its rounding says nothing. */
static bool agrees(const Profile *profile, const Length *length, double unit, const Moment *start,
                   const Moment *end) {
    const ColumnProfile *column = &profile->columns[length->column.parts[0]];
    const double slack = MAX(MINUTE, !length->is_bare ? 0 : column->is_whole ? unit : unit / 10);
    guint compared = 0;
    guint telling = 0;
    guint wrong = 0;
    for (guint row = 0;
         row < profile->rows && compared < ROWS_COMPARED && wrong <= 5 + compared / 5; row++) {
        const Span span = moment_span(start, end, row);
        if (span.start != INSTANT_FOREVER && !isnan(length->amounts[row])) {
            const double seconds = (double)(span.end - span.start);
            const bool is_right =
                fabs(length->amounts[row] * unit - seconds) <= slack + seconds / 100;
            compared++;
            wrong += !is_right;
            telling += is_right && seconds > 2 * slack;
        }
    }
    return wrong <= compared / 5 && telling > compared / 4;
}

double length_confirms(const Profile *profile, const Length *length, const Moment *start,
                       const Moment *end) {
    if (!length->is_bare) {
        return agrees(profile, length, 1, start, end) ? 1 : 0;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(UNITS); i++) {
        if (agrees(profile, length, UNITS[i], start, end)) {
            return UNITS[i];
        }
    }
    return 0;
}
