#include "ingest/layout/guess/site.h"

#include "core/text.h"
#include "ingest/layout/guess/grouping.h"

#include <math.h>
#include <string.h>

/* Below so many rows, it shows nothing that names don't repeat, or never change. */
enum { FEW_ROWS = 20, MOST_CANDIDATES = 300 };

#define NEVER (-INFINITY)
#define DOUBTFUL (-0.75) /* and below: it is not taken, but it may be the site */
#define KNOWN_POINTS 4.0
#define OTHER_THINGS                                                                               \
    (CUE_TYPE | CUE_CAUSE | CUE_SEVERITY | CUE_PERSON | CUE_LENGTH | CUE_UNIT | CUE_YEAR |         \
     CUE_MONTH | CUE_DAY | CUE_MINUTE)
#define LABELS                                                                                     \
    (SAYS_DOWN | SAYS_UP | SAYS_VOID | SAYS_PLANNED | SAYS_UNPLANNED | SAYS_GRADE | SAYS_OPEN |    \
     SAYS_CLOSED | TELLS_OF_OUTAGE | TELLS_OF_SYMPTOM | TELLS_OF_CAUSE)

typedef struct {
    size_t index;
    const ColumnProfile *column;
    double header; /* the points of a header that is known by heart */
    double points;
} Candidate;

typedef struct {
    double letters; /* in the mean cell */
    double spaces;
    double code_share;   /* as KX-204 */
    double person_share; /* as two capitalised words */
    double date_share;   /* as 5-Jun */
    bool is_count;       /* small numbers, of which the least is the commonest */
} Looks;

static Looks look_at(const ColumnProfile *column) {
    Looks looks = {0};
    for (guint i = 1; i < column->values->len; i++) {
        const Value *value = column_value(column, i);
        const char *text = value->text;
        const double share = (double)value->count / column->filled;
        /* Of a list, its first item. */
        const size_t length = strcspn(text, "\t\n;|");
        const char *space = memchr(text, ' ', length);
        const bool has_digit = strpbrk(text, G_CSET_DIGITS) != NULL;
        for (size_t k = 0; k < length; k++) {
            looks.letters += share;
            looks.spaces += text[k] == ' ' ? share : 0;
        }
        looks.code_share += space == NULL && has_digit && value->shape == SHAPE_TEXT ? share : 0;
        looks.person_share += space != NULL && !has_digit && g_ascii_isupper(space[1]) ? share : 0;
        g_autofree char *dated = g_strconcat(text, " 2000", NULL);
        Stamp stamp;
        looks.date_share +=
            value->shape == SHAPE_TEXT && stamp_parse(dated, DATE_ORDER_DMY, &stamp) == STAMP_OK
                ? share
                : 0;
        looks.is_count |= value->number == column->least && value->number <= 1 && share > 0.3 &&
                          column_distinct(column) > 3;
    }
    return looks;
}

static bool is_number(const ColumnProfile *column) {
    return column->shape == SHAPE_NUMBER;
}

static double rate_words(Cues cues, RecordKind kind) {
    const bool is_named = cues & (CUE_SITE | CUE_PLACE);
    if ((cues & OTHER_THINGS) || ((cues & CUE_CELL) && kind == KIND_TRAFFIC) ||
        ((cues & CUE_STATUS) && !(cues & CUE_PLACE)) ||
        (!is_named && (cues & (CUE_DETAIL | CUE_TICKET | CUE_ALARM | CUE_OUTAGE | CUES_OF_MOMENT |
                               CUE_CLOCK)))) {
        return NEVER;
    }
    const double points = cues & CUE_SITE ? 4 : cues & CUE_CELL ? 2.5 : cues & CUE_PLACE ? 2 : 0;
    return points + (cues & CUE_NAME ? 0.3 : 0) - (cues & (CUE_DETAIL | CUE_TICKET) ? 1.75 : 0) -
           (cues & CUE_ASIDE ? 3.5 : 0) - (is_named && (cues & CUE_STRANGE) ? 0.75 : 0);
}

/* Whether traffic's rows of one time are told apart by it. */
static bool parts_rows(const RowOrder *order, const ColumnProfile *site,
                       const ColumnProfile *column) {
    const guint repeats = row_order_repeats(order, site, NULL);
    return repeats > order->count / 20 &&
           row_order_repeats(order, site, column) < repeats - repeats / 20;
}

static double rate_in_time(const Evidence *evidence, const RowOrder *order,
                           const ColumnProfile *column, double words) {
    if (evidence->kind == KIND_TRAFFIC) {
        const bool is_label = is_number(column)
                                  ? (column->cues & (CUE_ID | CUE_SITE)) &&
                                        column_distinct(column) <= MAX(column->filled / 2, 2)
                                  : true;
        const bool is_plain =
            (column->cues & CUE_SITE) && !is_number(column) && !evidence->is_named_for_site;
        const bool parts = parts_rows(order, NULL, column) ||
                           row_order_is_in_blocks(order, evidence->profile, column);
        /* Of a district and its region, it is the district that has a row of its own. */
        const double fineness = row_order_repeats(order, column, NULL) == 0 ? 1.5
                                : words < 4                                 ? -MIN(words, 1.5)
                                                                            : 0;
        return is_label && parts ? 1.5 + fineness : is_plain ? 0 : NEVER;
    }
    const double crowding = row_order_crowding(order, column);
    return crowding < 0.2 ? 2.5 : crowding > 0.6 && words < 2 ? -2 : 0;
}

static double rate_cells(const Evidence *evidence, const RowOrder *order,
                         const ColumnProfile *column) {
    const double words = rate_words(column->cues, evidence->kind);
    const guint rows = evidence->profile->rows;
    const bool is_named = words >= 2;
    if (words == NEVER || column->filled <= (is_named ? 0.3 : 0.9) * rows ||
        !(column->shape == SHAPE_TEXT ||
          (is_number(column) && column->is_whole && column->least >= 0))) {
        return NEVER;
    }
    const Looks looks = look_at(column);
    const bool may_be_long = is_named || evidence->kind == KIND_TRAFFIC;
    const bool is_constant = column_distinct(column) == 1;
    const bool is_unique = column_distinct(column) > 0.9 * column->filled;
    /* A country has more states than a ticket. */
    const bool is_status = (column->cues & CUE_STATUS) && column_distinct(column) < 6;
    if (is_status || looks.date_share > 0.3 || looks.letters > (may_be_long ? 80 : 40) ||
        looks.spaces > (may_be_long ? 10 : 3.5) || (looks.is_count && !(column->cues & CUE_ID)) ||
        (words < 4 && column_share_saying(column, LABELS) > (is_named ? 0.9 : 0.5))) {
        return NEVER;
    }
    if (!is_named && (is_constant || is_unique) && evidence->kind != KIND_TRAFFIC) {
        const bool is_plainly_other =
            is_number(column) || (column->cues & CUE_ID) || (is_constant && rows >= FEW_ROWS);
        return is_plainly_other ? NEVER : DOUBTFUL;
    }
    const double spread = is_constant                     ? -2
                          : is_unique && rows >= FEW_ROWS ? -1.5
                                                          : log2(column_distinct(column)) / 10;
    return words + spread + rate_in_time(evidence, order, column, words) -
           3 * (1 - (double)column->filled / rows) - (is_number(column) ? 1.5 : 0) +
           (is_named ? 0.5 : 1) * looks.code_share - (is_named ? 0 : 0.5 * looks.person_share);
}

static int by_points(gconstpointer left, gconstpointer right) {
    const double lead = ((const Candidate *)right)->points - ((const Candidate *)left)->points;
    return (lead > 0) - (lead < 0);
}

static GArray *list_candidates(const Evidence *evidence, const RowOrder *order,
                               const Columns *columns) {
    const Profile *profile = evidence->profile;
    GArray *candidates = g_array_new(FALSE, FALSE, sizeof(Candidate));
    g_autofree bool *is_used = columns_list_used(columns);
    for (size_t i = 0; i < profile->width; i++) {
        const ColumnProfile *column = &profile->columns[i];
        const double header =
            header_points(evidence->layout, evidence->kind, ROLE_SITE, column->header);
        Candidate candidate = {i, column, header, NEVER};
        if (header > 0) {
            /* No cells of another column outweigh such a header, unless they are stored sites. */
            candidate.points =
                header + (column->filled >= profile->rows / 2.0 ? USUAL_NAME_POINTS : -3);
        } else if (evidence->kind == KIND_SITES) {
            const bool is_bare = text_is_one_of(column->header, "name|id|code");
            candidate.points = is_bare                                     ? 1
                               : rate_words(column->cues, KIND_SITES) >= 4 ? 0.5
                                                                           : NEVER;
        } else if (i < MOST_CANDIDATES && !is_used[i] && evidence->settings->site_name == NULL) {
            candidate.points = MIN(rate_cells(evidence, order, column), OWN_NAME_POINTS);
            /* Where each cell has its own tickets, the cells are the sites. */
            if (evidence->kind == KIND_TRAFFIC && (column->cues & CUE_CELL) && !is_number(column) &&
                evidence->known_sites[i] > 0.5) {
                candidate.points = -KNOWN_POINTS / 2;
            }
        }
        candidate.points += evidence->kind != KIND_SITES && !is_number(column)
                                ? KNOWN_POINTS * evidence->known_sites[i]
                                : 0;
        g_array_append_vals(candidates, &candidate, !is_used[i] && candidate.points != NEVER);
    }
    g_array_sort(candidates, by_points);
    return candidates;
}

/* A name and a number for the same things. */
static bool are_twins(const Profile *profile, const Candidate *a, const Candidate *b) {
    const guint fewer = MIN(column_distinct(a->column), column_distinct(b->column));
    return profile_count_pairs(profile, a->index, b->index) <= fewer + fewer / 10;
}

static bool is_named(const Candidate *candidate) {
    return candidate->column->cues & (CUE_SITE | CUE_PLACE);
}

/* A number or an id gives way to its name, unless it is what the site list or the tickets use. */
static const Candidate *prefer_name(const Evidence *evidence, const GArray *candidates) {
    const Candidate *best = &g_array_index(candidates, Candidate, 0);
    const bool is_firm =
        evidence->known_sites[best->index] > 0 || best->header >= USUAL_NAME_POINTS + 0.9;
    const bool is_id =
        is_number(best->column) || (best->header == 0 && (best->column->cues & CUE_ID));
    for (guint i = 1; is_id && !is_firm && i < candidates->len; i++) {
        const Candidate *name = &g_array_index(candidates, Candidate, i);
        const bool is_sure = (best->header == 0 || (name->column->cues & CUE_SITE)) &&
                             (is_number(best->column) || (name->column->cues & CUE_NAME));
        if (!is_number(name->column) && name->points > 0 && is_sure &&
            are_twins(evidence->profile, best, name)) {
            return name;
        }
    }
    return best;
}

static Column column_of(const Candidate *candidate) {
    return (Column){.count = 1, .parts = {candidate->index}};
}

static void take_by_header(const GArray *candidates, const Candidate *best, Columns *columns) {
    const Candidate *rival = NULL;
    for (guint i = candidates->len; i-- > 0;) {
        const Candidate *other = &g_array_index(candidates, Candidate, i);
        rival = other != best && other->header > 0 ? other : rival;
    }
    const Column column = column_of(rival != NULL ? rival : best);
    columns_take_by_header(columns, ROLE_SITE, column_of(best), best->header,
                           rival != NULL ? &column : NULL, rival != NULL ? rival->header : 0);
}

static void take_by_cells(const Evidence *evidence, const RowOrder *order, const GArray *candidates,
                          const Candidate *best, Columns *columns) {
    const Column chosen = column_of(best);
    const Candidate *like = NULL;
    for (guint i = 0; i < candidates->len; i++) {
        const Candidate *other = &g_array_index(candidates, Candidate, i);
        const Column column = column_of(other);
        /* Numbers are too easily counts or codes to beat another column that names a place. */
        const bool is_site_too =
            (other->column->cues & CUE_SITE) &&
            !(other->column->cues & ~best->column->cues & CUE_STRANGE) &&
            best->points - other->points < 3 * CLEAR_LEAD &&
            evidence->known_sites[best->index] <= evidence->known_sites[other->index];
        /* Kinds of equipment recur at every place; sites lie in one. */
        const bool is_finer = is_named(other) && !is_number(other->column) && other->points > 0 &&
                              column_distinct(other->column) > column_distinct(best->column) &&
                              column_distinct(other->column) < other->column->filled &&
                              evidence->known_sites[best->index] == 0 &&
                              evidence->kind != KIND_TRAFFIC &&
                              profile_count_pairs(evidence->profile, best->index, other->index) >
                                  column_distinct(other->column);
        const bool is_rival = best->points - other->points < CLEAR_LEAD ||
                              (is_site_too && other->points > 2) || is_finer ||
                              (is_number(best->column) && is_named(other));
        if (other == best || !is_rival ||
            (are_twins(evidence->profile, best, other) &&
             (is_named(best) || evidence->profile->rows >= FEW_ROWS))) {
            continue;
        }
        const double downtime = row_order_downtime(order, best->column);
        if (is_named(best) && is_named(other) && !is_number(best->column) &&
            fabs(row_order_downtime(order, other->column) - downtime) < downtime / 50) {
            like = like != NULL ? like : other;
        } else {
            columns_ask(columns, ROLE_SITE, ROLE_SITE, &chosen);
            columns_ask(columns, ROLE_SITE, ROLE_SITE, &column);
        }
    }
    if (columns_lack(columns, ROLE_SITE)) {
        return;
    }
    const bool is_known = evidence->known_sites[best->index] > 0.5 && !is_number(best->column);
    columns_take(columns, ROLE_SITE, chosen,
                 is_known         ? "cells that name sites of the other files"
                 : is_named(best) ? "the words of its header, and its cells"
                                  : "short names that repeat");
    const Column rival = column_of(like != NULL ? like : best);
    if (like != NULL || !(is_known || (best->column->cues & CUE_SITE))) {
        columns_doubt(columns, ROLE_SITE, like != NULL ? &rival : NULL,
                      like != NULL ? SEVERITY_SERIOUS : SEVERITY_WARNING);
    }
}

void site_choose(const Evidence *evidence, const Span *spans, Columns *columns) {
    g_auto(RowOrder) order = row_order_new(evidence->profile, spans);
    g_autoptr(GArray) candidates = list_candidates(evidence, &order, columns);
    const Candidate *best = candidates->len > 0 ? prefer_name(evidence, candidates) : NULL;
    if (best == NULL) {
        return;
    }
    if (best->header > 0 || evidence->kind == KIND_SITES) {
        take_by_header(candidates, best, columns);
    } else if (best->points > (evidence->kind == KIND_MAINTENANCE ? 2 : DOUBTFUL)) {
        take_by_cells(evidence, &order, candidates, best, columns);
    } else if (evidence->kind == KIND_TICKETS) {
        columns->may_hide_site = true;
        for (guint i = 0;
             evidence->profile->rows < FEW_ROWS && evidence->layout == NULL && i < candidates->len;
             i++) {
            const Column column = column_of(&g_array_index(candidates, Candidate, i));
            columns_ask(columns, ROLE_SITE, ROLE_SITE, &column);
        }
    }
}

void site_check(const Evidence *evidence, const Span *spans, Columns *columns) {
    const Column *site = &columns->roles[ROLE_SITE];
    const ColumnProfile *column =
        site->count > 0 ? &evidence->profile->columns[site->parts[0]] : NULL;
    g_auto(RowOrder) order = row_order_new(evidence->profile, spans);
    if (order.count < FEW_ROWS || row_order_swallowing(&order, column) <= 0.5) {
        return;
    }
    if (column == NULL) {
        columns->may_hide_site = true;
    } else {
        columns_doubt_for(columns, ROLE_SITE,
                          "though most tickets then start while their site is "
                          "already down, and merge",
                          SEVERITY_SERIOUS);
    }
}

void cell_choose(const Evidence *evidence, const Span *spans, Columns *columns) {
    const Profile *profile = evidence->profile;
    const bool has_site = columns_have(columns, ROLE_SITE);
    const size_t site_index = columns->roles[ROLE_SITE].parts[0];
    const ColumnProfile *site = has_site ? &profile->columns[site_index] : NULL;
    g_auto(RowOrder) order = row_order_new(profile, spans);
    g_autofree bool *is_used = columns_list_used(columns);
    double best = 0;
    for (size_t i = 0; i < MIN(profile->width, MOST_CANDIDATES); i++) {
        const ColumnProfile *column = &profile->columns[i];
        const bool is_text = column->shape == SHAPE_TEXT;
        const bool is_named = (column->cues & CUE_CELL) &&
                              (is_text || (is_number(column) && column->is_whole &&
                                           (column->cues & (CUE_ID | CUE_DETAIL)) == CUE_ID));
        /* The names of metrics, in a long table, part the rows too; but every site has the same. */
        const bool is_within_site =
            is_text && has_site && column_distinct(site) > 1 &&
            profile_count_pairs(profile, site_index, i) == column_distinct(column);
        if (is_used[i] || !(is_named || is_within_site) || !parts_rows(&order, site, column)) {
            continue;
        }
        const double points =
            10.0 * (order.count - row_order_repeats(&order, site, column)) + 2 * is_named + is_text;
        if (points > best) {
            best = points;
            columns_take(columns, ROLE_CELL, (Column){.count = 1, .parts = {i}},
                         "cells that tell a site's rows of one time apart");
        }
    }
}
