#include "ingest/layout/guess/guess.h"

#include "core/text.h"
#include "ingest/layout/guess/instants.h"
#include "ingest/layout/guess/labels.h"
#include "ingest/layout/guess/repeats.h"
#include "ingest/layout/guess/site.h"
#include "ingest/layout/guess/spans.h"

static bool is_log(const Evidence *evidence, const Moments *moments, Columns *columns) {
    if (columns_have(columns, ROLE_START) && !columns_have(columns, ROLE_TIME)) {
        return false;
    }
    const Ending ending =
        columns_have(columns, ROLE_TIME) ? ENDING_NONE : spans_try(evidence, moments, columns);
    if (ending != ENDING_NAMED && !evidence->is_settled[ROLE_STATE]) {
        log_choose_state(evidence, moments, columns, ending != ENDING_NONE);
    }
    if (columns_have(columns, ROLE_TIME) && !columns_have(columns, ROLE_STATE)) {
        columns_ask(columns, ROLE_STATE, ROLE_STATE, NULL);
    }
    return columns_have(columns, ROLE_TIME) || columns_lack(columns, ROLE_STATE) ||
           (ending != ENDING_NAMED && columns_have(columns, ROLE_STATE));
}

static void choose_aliases(Columns *columns) {
    for (size_t i = 0; i < columns->header->count; i++) {
        g_autofree char *slug = text_slug(columns->header->cells[i]);
        g_strdelimit(slug, "0123456789", '_');
        if ((text_slug_has(slug, "alias|aliases") ||
             role_match(ROLE_ALIAS, slug) != ROLE_NO_MATCH) &&
            !columns_use(columns, i)) {
            g_array_append_val(columns->aliases, i);
        }
    }
}

static void choose_by_headers(const Evidence *evidence, const Moments *moments, bool is_of_log,
                              Columns *columns) {
    static const bool HAS_OWN_GUESSER[ROLE_COUNT] = {
        [ROLE_SITE] = true,     [ROLE_START] = true,       [ROLE_END] = true,
        [ROLE_DURATION] = true, [ROLE_CLOSED] = true,      [ROLE_TIME] = true,
        [ROLE_STATE] = true,    [ROLE_VALUE] = true,       [ROLE_ALIAS] = true,
        [ROLE_REPEAT] = true,   [ROLE_REPEAT_UNTIL] = true};
    for (Role role = 0; role < ROLE_COUNT; role++) {
        if (HAS_OWN_GUESSER[role] || evidence->is_settled[role] ||
            !role_belongs_to(role, evidence->kind) ||
            (is_of_log && (role == ROLE_STATUS || role == ROLE_UPDATED)) ||
            (role == ROLE_CELL && evidence->kind == KIND_TICKETS &&
             !columns_have(columns, ROLE_SITE))) {
            continue;
        }
        if (role_is_time(role)) {
            instant_choose_by_header(evidence, moments, role, columns);
        } else {
            label_choose_by_header(evidence, role, columns);
        }
    }
}

/* Whether a header or an option names each column that the file can't do without. */
static bool are_vital_ones_named(const Evidence *evidence, const Columns *columns) {
    static const Role VITAL[] = {ROLE_SITE, ROLE_START, ROLE_END, ROLE_TIME};
    bool are_named = true;
    for (size_t i = 0; i < G_N_ELEMENTS(VITAL); i++) {
        are_named &= !columns_have(columns, VITAL[i]) || evidence->is_settled[VITAL[i]] ||
                     header_points(evidence->layout, evidence->kind, VITAL[i],
                                   columns_header(columns, VITAL[i])) > 0;
    }
    return are_named;
}

static void require(Columns *columns, Role role) {
    if (!columns_have(columns, role)) {
        columns_ask(columns, role, role, NULL);
    }
}

void columns_guess(const Evidence *evidence, Columns *columns) {
    const RecordKind kind = evidence->kind;
    if (kind == KIND_MAINTENANCE) {
        repeats_choose(evidence, columns);
    }
    g_autoptr(Moments) moments = moments_find(evidence, columns);
    g_autofree Span *spans = g_new(Span, evidence->profile->rows + 1);
    for (guint row = 0; row < evidence->profile->rows; row++) {
        spans[row] = SPAN_NONE;
    }
    const bool is_of_log = kind == KIND_TICKETS && is_log(evidence, moments, columns);
    if (is_of_log || kind == KIND_TRAFFIC) {
        instant_choose(evidence, moments, columns, spans);
    } else if (kind == KIND_TICKETS || kind == KIND_MAINTENANCE) {
        spans_choose(evidence, moments, columns, spans);
    }
    if (kind != KIND_LINKS && !evidence->is_settled[ROLE_SITE]) {
        site_choose(evidence, spans, columns);
    }
    choose_by_headers(evidence, moments, is_of_log, columns);
    columns->rests_on_cells = !are_vital_ones_named(evidence, columns);
    if (kind == KIND_TICKETS) { /* An id that a database's earlier rows lack would keep their
                                   tickets open. */
        labels_choose_by_words(evidence, columns);
        if (!is_of_log && !evidence->is_settled[ROLE_STATE]) {
            label_choose_state(evidence, spans, columns);
        }
        labels_list_marks(evidence, columns);
        if (!evidence->is_settled[ROLE_SITE] && !columns_have(columns, ROLE_CELL)) {
            site_check(evidence, spans, columns);
        }
    } else if (kind == KIND_TRAFFIC && !evidence->is_settled[ROLE_CELL] &&
               !columns_have(columns, ROLE_CELL)) {
        cell_choose(evidence, spans, columns);
    } else if (kind == KIND_SITES) {
        require(columns, ROLE_SITE);
        if (!evidence->is_settled[ROLE_ALIAS]) {
            choose_aliases(columns);
        }
    } else if (kind == KIND_LINKS) {
        require(columns, ROLE_LINK_FROM);
        require(columns, ROLE_LINK_TO);
    }
}
