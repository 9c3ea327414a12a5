#include "ingest/columns.h"

#include "core/text.h"

#include <string.h>

enum { MOST_HEADERS_LISTED = 30, LONGEST_HEADER_LISTED = 40 };

/* Exactly as spelt if there is such a header, else ignoring case and signs. */
static bool find_header(const Row *header, const char *name, size_t *column) {
    for (*column = 0; *column < header->count; (*column)++) {
        if (strcmp(header->cells[*column], name) == 0) {
            return true;
        }
    }
    g_autofree char *wanted = text_slug(name);
    for (*column = 0; wanted[0] != '\0' && *column < header->count; (*column)++) {
        g_autofree char *slug = text_slug(header->cells[*column]);
        if (strcmp(slug, wanted) == 0) {
            return true;
        }
    }
    return false;
}

static bool find_mapped(const Row *header, const char *name, Column *column) {
    *column = (Column){.count = 1};
    if (find_header(header, name, &column->parts[0])) {
        return true;
    }
    column->count = 2;
    for (const char *plus = strchr(name, '+'); plus != NULL; plus = strchr(plus + 1, '+')) {
        g_autofree char *left = g_strndup(name, (size_t)(plus - name));
        if (find_header(header, left, &column->parts[0]) &&
            find_header(header, plus + 1, &column->parts[1])) {
            return true;
        }
    }
    return false;
}

static int match(RecordKind kind, Role role, const char *header) {
    if (!role_belongs_to(role, kind)) {
        return ROLE_NO_MATCH;
    }
    const int rank = role_match(role, header);
    /* Only in a site list is a bare "name" or "id" likely to be the site's. */
    const bool is_last_resort = rank == ROLE_NO_MATCH && kind == KIND_SITES && role == ROLE_SITE &&
                                text_is_one_of(header, "name|id|code");
    return is_last_resort ? G_MAXINT : rank;
}

size_t columns_count_known(const Row *row, RecordKind kind, const IngestSettings *settings) {
    size_t count = 0;
    for (guint i = 0; i < settings->mappings->len; i++) {
        const Mapping *mapping = &g_array_index(settings->mappings, Mapping, i);
        Column column;
        count += mapping->kind == kind && find_mapped(row, mapping->column, &column);
    }
    for (Role role = 0; role < ROLE_COUNT; role++) {
        bool is_known = false;
        for (size_t i = 0; !is_known && i < row->count; i++) {
            is_known = match(kind, role, row->cells[i]) != ROLE_NO_MATCH;
        }
        count += is_known;
    }
    return count;
}

static char *list_headers(const Row *header) {
    GString *list = g_string_new(NULL);
    for (size_t i = 0; i < MIN(header->count, MOST_HEADERS_LISTED); i++) {
        g_autofree char *name = text_shorten(header->cells[i], LONGEST_HEADER_LISTED);
        g_string_append_printf(list, "%s'%s'", i > 0 ? ", " : "", name);
    }
    g_string_append(list, header->count > MOST_HEADERS_LISTED ? ", ..." : "");
    return g_string_free(list, FALSE);
}

static bool apply_mapping(Columns *columns, const Mapping *mapping, GError **error) {
    Column column = {0};
    const bool is_value = mapping->role == ROLE_VALUE;
    if (mapping->column[0] != '\0' && (!find_mapped(columns->header, mapping->column, &column) ||
                                       (is_value && column.count > 1))) {
        g_autofree char *headers = list_headers(columns->header);
        return error_set(error, ERROR_INPUT,
                         "line %" G_GINT64_FORMAT ": no column '%s' for --map %s.%s; there are %s",
                         columns->header->line, mapping->column, record_kind_name(mapping->kind),
                         role_name(mapping->role), headers);
    }
    if (!is_value) {
        columns->roles[mapping->role] = column;
    } else if (column.count > 0 && !columns_use(columns, column.parts[0])) {
        const ValueColumn value = {.index = column.parts[0]};
        g_array_append_val(columns->values, value);
    }
    return true;
}

typedef struct {
    Columns *columns;
    const Row *first;
    RecordKind kind;
    Notices *notices;
} Guesser;

/* The free column that fits the role best, among those with or those without a bare clock. */
static bool find_best(const Guesser *guesser, Role role, bool wants_clock, size_t *best) {
    const Row *header = guesser->columns->header;
    int best_rank = ROLE_NO_MATCH;
    for (size_t i = 0; i < header->count; i++) {
        const int rank = match(guesser->kind, role, header->cells[i]);
        const bool is_clock =
            role_is_time(role) && stamp_is_bare_clock(row_cell(guesser->first, i));
        if (rank != ROLE_NO_MATCH && is_clock == wants_clock && !columns_use(guesser->columns, i) &&
            (best_rank == ROLE_NO_MATCH || rank < best_rank)) {
            best_rank = rank;
            *best = i;
        }
    }
    return best_rank != ROLE_NO_MATCH;
}

/* "End Date" goes with "End Time" even where the first row is open and so shows no clock. */
static bool find_clock(const Guesser *guesser, Role role, size_t date, size_t *clock) {
    const char *date_cell = row_cell(guesser->first, date);
    if (strchr(date_cell, ':') != NULL) {
        return false;
    }
    if (find_best(guesser, role, true, clock)) {
        return true;
    }
    const Row *header = guesser->columns->header;
    g_autofree char *slug = text_slug(header->cells[date]);
    g_autoptr(GString) sibling = g_string_new(slug);
    return g_string_replace(sibling, "date", "time", 1) == 1 &&
           find_header(header, sibling->str, clock) && !columns_use(guesser->columns, *clock) &&
           cell_is_empty(row_cell(guesser->first, *clock));
}

static void guess_role(const Guesser *guesser, Role role) {
    Column *column = &guesser->columns->roles[role];
    if (!find_best(guesser, role, false, &column->parts[0])) {
        return;
    }
    column->count = 1;
    if (role_is_time(role) && find_clock(guesser, role, column->parts[0], &column->parts[1])) {
        column->count = 2;
    }
    const char *taken = columns_header(guesser->columns, role);
    size_t rival = 0;
    if (role_match(role, taken) != 0 && find_best(guesser, role, false, &rival)) {
        notices_add(guesser->notices, SEVERITY_WARNING, "column_guessed",
                    "took the column '%s' as %s, not '%s'; --map %s.%s=COLUMN settles it.", taken,
                    role_name(role), guesser->columns->header->cells[rival],
                    record_kind_name(guesser->kind), role_name(role));
    }
}

bool columns_resolve(const Row *header, const Row *first, RecordKind kind,
                     const IngestSettings *settings, Columns *columns, Notices *notices,
                     GError **error) {
    *columns =
        (Columns){.header = header, .values = g_array_new(FALSE, FALSE, sizeof(ValueColumn))};
    bool is_settled[ROLE_COUNT] = {[ROLE_VALUE] = true};
    for (guint i = 0; i < settings->mappings->len; i++) {
        const Mapping *mapping = &g_array_index(settings->mappings, Mapping, i);
        if (mapping->kind == kind && !apply_mapping(columns, mapping, error)) {
            return false;
        }
        is_settled[mapping->role] |= mapping->kind == kind;
    }
    const Guesser guesser = {columns, first, kind, notices};
    for (Role role = 0; role < ROLE_COUNT; role++) {
        if (!is_settled[role]) {
            guess_role(&guesser, role);
        }
        Column *column = &columns->roles[role];
        for (size_t i = 0; i < column->count; i++) {
            g_autofree char *slug = text_slug(header->cells[column->parts[i]]);
            column->is_utc |= text_slug_has(slug, "utc|gmt") && strpbrk(slug, "123456789") == NULL;
        }
    }
    return true;
}

void columns_clear(Columns *columns) {
    g_clear_pointer(&columns->values, g_array_unref);
}

bool columns_use(const Columns *columns, size_t column) {
    for (Role role = 0; role < ROLE_COUNT; role++) {
        for (size_t i = 0; i < columns->roles[role].count; i++) {
            if (columns->roles[role].parts[i] == column) {
                return true;
            }
        }
    }
    for (guint i = 0; i < columns->values->len; i++) {
        if (columns_value(columns, i)->index == column) {
            return true;
        }
    }
    return false;
}

const char *columns_header(const Columns *columns, Role role) {
    return columns_have(columns, role) ? columns->header->cells[columns->roles[role].parts[0]] : "";
}

const char *columns_text(const Columns *columns, Role role, const Row *row, GString *joined) {
    const Column *column = &columns->roles[role];
    const char *text = column->count > 0 ? row_cell(row, column->parts[0]) : "";
    if (column->count < 2 || cell_is_nameless(row_cell(row, column->parts[1]))) {
        return text;
    }
    g_string_assign(joined, text);
    g_string_append(joined, text[0] != '\0' ? " " : "");
    return g_string_append(joined, row_cell(row, column->parts[1]))->str;
}

bool columns_require(const Columns *columns, RecordKind kind, Role role, GError **error) {
    if (columns_have(columns, role)) {
        return true;
    }
    g_autofree char *headers = list_headers(columns->header);
    return error_set(
        error, ERROR_INPUT,
        "line %" G_GINT64_FORMAT ": no %s column among %s; name it with --map %s.%s=COLUMN",
        columns->header->line, role_name(role), headers, record_kind_name(kind), role_name(role));
}
