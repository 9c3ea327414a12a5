#include "ingest/layout/guess/labels.h"

#include "core/text.h"
#include "ingest/layout/guess/grouping.h"

#include <string.h>

enum { MOST_MARKS = 30, FEW_VALUES = 40 };

/* A cable has a depth too. */
static bool holds_shares(const ColumnProfile *column) {
    guint count = 0;
    for (guint i = 1; i < column->values->len; i++) {
        const Value *value = column_value(column, i);
        count += (value->number >= 0 && value->number <= 1) || g_str_has_suffix(value->text, "%")
                     ? value->count
                     : 0;
    }
    return 2 * count >= column->filled || column->filled < 3;
}

void label_choose_by_header(const Evidence *evidence, Role role, Columns *columns) {
    g_autofree bool *is_used = columns_list_used(columns);
    Column found[2] = {{0}}; /* the best, and the next */
    double points[2] = {0};
    for (size_t i = 0; i < evidence->profile->width; i++) {
        const ColumnProfile *column = &evidence->profile->columns[i];
        const double rating =
            is_used[i] ? 0 : header_points(evidence->layout, evidence->kind, role, column->header);
        const int place = rating > points[0] ? 0 : 1;
        if (rating > points[1] && (role != ROLE_DEPTH || holds_shares(column)) &&
            (role != ROLE_CELL || evidence->kind == KIND_TRAFFIC ||
             !text_is_one_of(column->header, "port|interface"))) {
            found[1] = found[place];
            points[1] = points[place];
            found[place] = (Column){.count = 1, .parts = {i}};
            points[place] = rating;
        }
    }
    if (points[0] > 0) {
        columns_take_by_header(columns, role, found[0], points[0], points[1] > 0 ? &found[1] : NULL,
                               points[1]);
    }
}

static bool holds_lists(const ColumnProfile *column) {
    bool has_list = false;
    for (guint i = 1; i < column->values->len; i++) {
        has_list |= strchr(column_value(column, i)->text, '\t') != NULL;
    }
    return has_list;
}

static bool fits_words(const ColumnProfile *column, Role role) {
    const Cues cues = column->cues;
    const bool is_label = column->shape == SHAPE_TEXT && !holds_lists(column) &&
                          !(cues & (CUE_SITE | CUE_CELL | CUE_PERSON | CUE_FORESEEN));
    switch (role) {
    case ROLE_ID:
        /* Rows with one id replace each other, so it must be seen never to repeat. */
        return (cues & CUE_TICKET) && (cues & ~(Cues)(CUE_TICKET | CUE_ID | CUE_FILLER)) == 0 &&
               column_distinct(column) == column->filled && column->filled > 1 &&
               strchr(column_value(column, 1)->text, ' ') == NULL;
    case ROLE_STATUS:
        return is_label && (cues & CUE_STATUS) &&
               column_share_saying(column, SAYS_OPEN | SAYS_CLOSED) > 0.5;
    case ROLE_TYPE:
        return is_label && (cues & (CUE_TYPE | CUE_CAUSE | CUE_PLACE)) == CUE_TYPE;
    case ROLE_CAUSE:
        return is_label &&
               ((cues & CUE_CAUSE) ||
                ((cues & CUE_ALARM) && (cues & ~(Cues)(CUE_ALARM | CUE_NAME | CUE_FILLER)) == 0));
    default:
        return is_label && (cues & CUE_SEVERITY);
    }
}

void labels_choose_by_words(const Evidence *evidence, Columns *columns) {
    static const Role ROLES[] = {ROLE_STATUS, ROLE_CAUSE, ROLE_TYPE, ROLE_SEVERITY, ROLE_ID};
    const Profile *profile = evidence->profile;
    const bool is_log = columns_have(columns, ROLE_TIME);
    for (size_t k = is_log; k < G_N_ELEMENTS(ROLES) - !columns->rests_on_cells; k++) {
        const Role role = ROLES[k];
        /* First among the headers that have no other words. */
        for (size_t i = 0;
             i < 2 * profile->width && !evidence->is_settled[role] && !columns_have(columns, role);
             i++) {
            const size_t index = i < profile->width ? i : i - profile->width;
            const ColumnProfile *column = &profile->columns[index];
            if ((i >= profile->width || !(column->cues & (CUE_STRANGE | CUE_DETAIL | CUE_ID))) &&
                fits_words(column, role) && !columns_use(columns, index)) {
                columns_take(columns, role, (Column){.count = 1, .parts = {index}},
                             "the words of its header");
            }
        }
    }
}

/* A status of OK may only say that the ticket is over, or tell of a generator. It marks a good
 * period where the rows follow each other without a gap, or where it is the row's kind. */
static bool holds_states(const ColumnProfile *column, bool tiles) {
    const bool is_kind =
        (column->cues & (CUE_TYPE | CUE_STRANGE | CUE_DAY | CUE_SITE | CUE_PLACE)) == CUE_TYPE;
    return column->shape == SHAPE_TEXT && (tiles || is_kind) &&
           column_share_saying(column, SAYS_UP) > 0 &&
           column_share_saying(column, SAYS_DOWN | TELLS_OF_OUTAGE) > 0;
}

void label_choose_state(const Evidence *evidence, const Span *spans, Columns *columns) {
    const Profile *profile = evidence->profile;
    const Column *site = &columns->roles[ROLE_SITE];
    g_auto(RowOrder) order = row_order_new(profile, spans);
    const bool tiles =
        row_order_tiling(&order, site->count > 0 ? &profile->columns[site->parts[0]] : NULL) > 0.8;
    for (size_t i = 0; i < profile->width; i++) {
        if (holds_states(&profile->columns[i], tiles)) {
            columns_take(columns, ROLE_STATE, (Column){.count = 1, .parts = {i}},
                         "cells that tell good periods from bad ones");
            return;
        }
    }
    columns->may_hide_states = tiles && order.count > 3;
}

void labels_list_marks(const Evidence *evidence, Columns *columns) {
    static const Role ROLES[] = {ROLE_TYPE,     ROLE_CAUSE,   ROLE_STATUS,
                                 ROLE_SEVERITY, ROLE_PLANNED, ROLE_STATE};
    const Profile *profile = evidence->profile;
    g_autofree bool *is_used = columns_list_used(columns);
    g_autofree bool *is_mark = g_new0(bool, profile->width + 1);
    for (size_t k = 0; k < G_N_ELEMENTS(ROLES); k++) {
        is_mark[columns->roles[ROLES[k]].parts[0]] |= columns_have(columns, ROLES[k]);
    }
    for (size_t i = 0; i < profile->width; i++) {
        const ColumnProfile *column = &profile->columns[i];
        const bool is_flag = column->shape == SHAPE_NUMBER && column->is_whole &&
                             column->most <= 1 && !(column->cues & CUE_LENGTH) &&
                             (cell_sayings(column->header) & (SAYS_PLANNED | SAYS_UNPLANNED));
        /* A team may be called Maintenance, and so may a shed, or a kind of hardware fault. */
        const bool is_label =
            !is_used[i] &&
            (column->shape == SHAPE_TEXT || column->shape == SHAPE_EMPTY || is_flag) &&
            (column_distinct(column) <= FEW_VALUES || header_is_title(column->header)) &&
            !holds_lists(column) &&
            !(column->cues & (CUE_PERSON | CUE_SITE | CUE_CELL | CUE_ASIDE)) &&
            !(cell_sayings(column->header) & TELLS_OF_CAUSE) && columns->marks->len < MOST_MARKS;
        g_array_append_vals(columns->marks, &i, is_mark[i] || is_label);
    }
}
