#include "ingest/layout/guess.h"

#include "core/text.h"

#include <string.h>

/* Ranks: the role's own name, then the layout's headers, then the usual ones. */
enum { RANK_OWN_NAME = 0, RANK_USUAL = 100, RANK_LAST_RESORT = 1000 };

/* Bounds on the search for the header, which is tried on many rows and delimiters. */
enum { MOST_CELLS_TRIED = 300, LONGEST_HEADER = 200 };

typedef struct {
    Columns *columns;
    const Row *first;
    RecordKind kind;
    Notices *notices;
} Guesser;

typedef struct {
    size_t column;
    int rank;
} Choice;

static int match(const Layout *layout, RecordKind kind, Role role, const char *header) {
    if (!role_belongs_to(role, kind) || header[0] == '\0' || g_ascii_isdigit(header[0]) ||
        strlen(header) > LONGEST_HEADER) {
        return ROLE_NO_MATCH;
    }
    const int usual = role_match(role, header);
    const int in_layout = layout_rank(layout, role, header);
    if (usual == RANK_OWN_NAME || in_layout != ROLE_NO_MATCH) {
        return usual == RANK_OWN_NAME ? usual : 1 + in_layout;
    }
    if (usual != ROLE_NO_MATCH) {
        return RANK_USUAL + usual;
    }
    /* Only in a site list is a bare "name" or "id" likely to be the site's. */
    return kind == KIND_SITES && role == ROLE_SITE && text_is_one_of(header, "name|id|code")
               ? RANK_LAST_RESORT
               : ROLE_NO_MATCH;
}

size_t columns_count_guessable(const Row *row, RecordKind kind) {
    size_t count = 0;
    for (Role role = 0; role < ROLE_COUNT; role++) {
        bool is_known = false;
        for (size_t i = 0; !is_known && i < MIN(row->count, MOST_CELLS_TRIED); i++) {
            is_known = match(NULL, kind, role, row->cells[i]) != ROLE_NO_MATCH;
        }
        /* Wide traffic's header has only its time to outweigh a title such as "Host,A". */
        count += is_known ? (role == ROLE_TIME && kind == KIND_TRAFFIC ? 2 : 1) : 0;
    }
    return count;
}

/* "Down Time" may be when it went down, or for how long; its cells tell. */
static bool holds_lengths(const char *header, const char *cell) {
    Stamp stamp;
    if (role_match(ROLE_DURATION, header) == ROLE_NO_MATCH && !text_is_one_of(header, "uptime")) {
        return false;
    }
    return strpbrk(cell, "-/.") == NULL ||
           stamp_parse(cell, DATE_ORDER_UNKNOWN, &stamp) == STAMP_INVALID;
}

/* The free column that fits the role best, among those with or those without a bare clock. */
static bool find_best(const Guesser *guesser, Role role, bool wants_clock, Choice *best) {
    const Columns *columns = guesser->columns;
    best->rank = ROLE_NO_MATCH;
    for (size_t i = 0; i < columns->header->count; i++) {
        const char *header = columns->header->cells[i];
        const char *cell = row_cell(guesser->first, i);
        const int rank = match(columns->layout, guesser->kind, role, header);
        if (rank != ROLE_NO_MATCH && (best->rank == ROLE_NO_MATCH || rank < best->rank) &&
            (role_is_time(role) && (stamp_is_bare_clock(cell) ||
                                    (cell_is_bare_hour(cell) && header_names_hour(header)))) ==
                wants_clock &&
            !(role_is_time(role) && holds_lengths(header, cell)) && !columns_use(columns, i) &&
            !layout_ignores(columns->layout, header)) {
            *best = (Choice){i, rank};
        }
    }
    return best->rank != ROLE_NO_MATCH;
}

/* "End Date" goes with "End Time" even where the first row is open and so shows no clock. */
static bool find_sibling(const Guesser *guesser, size_t date, size_t *clock) {
    const Row *header = guesser->columns->header;
    g_autofree char *slug = text_slug(header->cells[date]);
    g_autoptr(GString) sibling = g_string_new(slug);
    return g_string_replace(sibling, "date", "time", 1) == 1 &&
           columns_find(header, sibling->str, "", clock, NULL) &&
           !columns_use(guesser->columns, *clock) &&
           (cell_is_empty(row_cell(guesser->first, *clock)) ||
            stamp_is_bare_clock(row_cell(guesser->first, *clock)));
}

static bool find_clock(const Guesser *guesser, Role role, size_t date, size_t *clock) {
    const char *date_cell = row_cell(guesser->first, date);
    if (memchr(date_cell, ':', cell_length_less_midnight(date_cell)) != NULL) {
        return false;
    }
    if (find_sibling(guesser, date, clock)) {
        return true;
    }
    Choice choice = {0};
    const bool is_found = strchr(date_cell, ':') == NULL && find_best(guesser, role, true, &choice);
    *clock = choice.column;
    return is_found;
}

/* A role's own name, or a layout's header, is in doubt only beside another as good. */
static bool is_rival(Role role, Choice taken, Choice other, const char *other_header) {
    g_autofree char *slug = text_slug(other_header);
    if (role == ROLE_TIME && text_slug_has(slug, "end|ending")) {
        return false;
    }
    return taken.rank == RANK_OWN_NAME ? other.rank == RANK_OWN_NAME
                                       : taken.rank >= RANK_USUAL || other.rank < RANK_USUAL;
}

static void guess_role(const Guesser *guesser, Role role) {
    Column *column = &guesser->columns->roles[role];
    const Row *header = guesser->columns->header;
    Choice taken = {0};
    Choice other = {0};
    if (!find_best(guesser, role, false, &taken)) {
        return;
    }
    *column = (Column){.count = 1, .parts = {taken.column}};
    if (role_is_time(role) && find_clock(guesser, role, taken.column, &column->parts[1])) {
        column->count = 2;
    }
    if (find_best(guesser, role, false, &other) &&
        is_rival(role, taken, other, header->cells[other.column])) {
        g_autofree char *rival = columns_name(header, other.column);
        notices_add(guesser->notices, SEVERITY_WARNING, "column_guessed",
                    "took the column '%s' as %s, not '%s'; --map %s.%s=COLUMN settles it.",
                    header->cells[taken.column], role_name(role), rival,
                    record_kind_name(guesser->kind), role_name(role));
    }
}

static bool may_have(const Guesser *guesser, Role role) {
    Choice choice = {0};
    return columns_have(guesser->columns, role) || find_best(guesser, role, false, &choice);
}

/* Tickets whose end column was not recognised must not pass for a log, so a log has no start. */
static bool is_log(const Guesser *guesser) {
    return columns_have(guesser->columns, ROLE_TIME) ||
           columns_have(guesser->columns, ROLE_STATE) ||
           (!may_have(guesser, ROLE_START) && !may_have(guesser, ROLE_END) &&
            !may_have(guesser, ROLE_CLOSED) && may_have(guesser, ROLE_TIME) &&
            may_have(guesser, ROLE_STATE));
}

static void guess_aliases(Columns *columns) {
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

void columns_guess(Columns *columns, const Row *first, RecordKind kind, bool is_settled[ROLE_COUNT],
                   Notices *notices) {
    static const Role OF_SPANS[] = {ROLE_START,  ROLE_END,    ROLE_DURATION,
                                    ROLE_CLOSED, ROLE_STATUS, ROLE_UPDATED};
    const Guesser guesser = {columns, first, kind, notices};
    if (kind == KIND_TICKETS && is_log(&guesser)) {
        for (size_t i = 0; i < G_N_ELEMENTS(OF_SPANS); i++) {
            is_settled[OF_SPANS[i]] = true;
        }
    } else if (kind == KIND_TICKETS) {
        is_settled[ROLE_TIME] = is_settled[ROLE_STATE] = true;
    }
    for (Role role = 0; role < ROLE_COUNT; role++) {
        if (!is_settled[role] && role != ROLE_ALIAS) {
            guess_role(&guesser, role);
        }
    }
    if (kind == KIND_SITES && !is_settled[ROLE_ALIAS]) {
        guess_aliases(columns);
    }
}
