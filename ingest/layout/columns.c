#include "ingest/layout/columns.h"

#include "core/duration.h"
#include "core/text.h"

#include <string.h>

enum { MOST_HEADERS_LISTED = 30, LONGEST_HEADER_LISTED = 40 };

/* Exactly as spelt if there is such a header, else by its place as in #3, else ignoring case and
 * signs. */
static bool find_header(const Row *header, const char *name, size_t *column) {
    for (*column = 0; *column < header->count; (*column)++) {
        if (strcmp(header->cells[*column], name) == 0) {
            return true;
        }
    }
    guint64 place = 0;
    if (name[0] == '#' && header->count > 0 &&
        g_ascii_string_to_unsigned(name + 1, 10, 1, header->count, &place, NULL)) {
        *column = (size_t)place - 1;
        return true;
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

char *columns_list_headers(const Row *header) {
    GString *list = g_string_new(NULL);
    for (size_t i = 0; i < MIN(header->count, MOST_HEADERS_LISTED); i++) {
        g_autofree char *name = text_shorten(header->cells[i], LONGEST_HEADER_LISTED);
        g_string_append_printf(list, "%s'%s'", i > 0 ? ", " : "", name);
    }
    g_string_append(list, header->count > MOST_HEADERS_LISTED ? ", ..." : "");
    return g_string_free(list, FALSE);
}

bool columns_fail_to_find(const Row *header, const char *name, const char *option, GError **error) {
    g_autofree char *headers = columns_list_headers(header);
    return error_set(error, ERROR_INPUT,
                     "line %" G_GINT64_FORMAT ": no column '%s' for %s; there are %s", header->line,
                     name, option, headers);
}

bool columns_find(const Row *header, const char *name, const char *option, size_t *column,
                  GError **error) {
    return find_header(header, name, column) ||
           (error != NULL && columns_fail_to_find(header, name, option, error));
}

char *columns_name(const Row *header, size_t column) {
    const char *name = header->cells[column];
    g_autofree char *slug = text_slug(name);
    size_t found = 0;
    return slug[0] != '\0' && find_header(header, name, &found) && found == column
               ? g_strdup(name)
               : g_strdup_printf("#%zu", column + 1);
}

const char *columns_header(const Columns *columns, Role role) {
    return columns_have(columns, role) ? columns->header->cells[columns->roles[role].parts[0]] : "";
}

char *column_name(const Row *header, const Column *column) {
    GString *name = g_string_new(NULL);
    for (size_t i = 0; i < column->count; i++) {
        g_autofree char *part = columns_name(header, column->parts[i]);
        g_string_append_printf(name, "%s%s", i > 0 ? "+" : "", part);
    }
    return g_string_free(name, FALSE);
}

/* A header may itself hold a +, so the whole name is tried first. */
static bool find_parts(const Row *header, const char *name, size_t first, Column *column) {
    column->count = first + 1;
    if (find_header(header, name, &column->parts[first]) &&
        (first == 0 || strchr(name, '+') == NULL ||
         strchr(header->cells[column->parts[first]], '+') != NULL)) {
        return true;
    }
    for (const char *plus = strchr(name, '+'); plus != NULL && first + 1 < MOST_PARTS;
         plus = strchr(plus + 1, '+')) {
        g_autofree char *left = g_strndup(name, (size_t)(plus - name));
        if (find_header(header, left, &column->parts[first]) &&
            find_parts(header, plus + 1, first + 1, column)) {
            return true;
        }
    }
    return false;
}

bool column_from_name(const Row *header, const char *name, Column *column) {
    *column = (Column){0};
    return find_parts(header, name, 0, column);
}

bool column_has(const Column *column, size_t part) {
    bool has = false;
    for (size_t i = 0; i < column->count; i++) {
        has |= column->parts[i] == part;
    }
    return has;
}

bool column_equals(const Column *a, const Column *b) {
    return a->count == b->count && memcmp(a->parts, b->parts, a->count * sizeof a->parts[0]) == 0;
}

void columns_clear(Columns *columns) {
    g_clear_pointer(&columns->values, g_array_unref);
    g_clear_pointer(&columns->aliases, g_array_unref);
    g_clear_pointer(&columns->marks, g_array_unref);
    for (Choice *choice = columns->choices; choice < columns->choices + ROLE_COUNT; choice++) {
        g_clear_pointer(&choice->reason, g_free);
        g_clear_pointer(&choice->doubt, g_free);
        g_clear_pointer(&choice->options, g_ptr_array_unref);
    }
}

bool columns_share_range(const Columns *columns) {
    return columns_have(columns, ROLE_START) &&
           column_equals(&columns->roles[ROLE_START], &columns->roles[ROLE_END]);
}

bool columns_use(const Columns *columns, size_t column) {
    bool is_used = false;
    for (Role role = 0; role < ROLE_COUNT; role++) {
        is_used |= column_has(&columns->roles[role], column);
    }
    for (guint i = 0; !is_used && i < columns->aliases->len; i++) {
        is_used = g_array_index(columns->aliases, size_t, i) == column;
    }
    for (guint i = 0; !is_used && i < columns->values->len; i++) {
        is_used = columns_value(columns, i)->index == column;
    }
    return is_used;
}

bool *columns_list_used(const Columns *columns) {
    bool *is_used = g_new(bool, columns->header->count + 1);
    for (size_t i = 0; i < columns->header->count; i++) {
        is_used[i] = columns_use(columns, i);
    }
    return is_used;
}

/* Databases write a date as "2025-03-14 00:00:00". This is the length without the clock. */
static size_t length_of_date(const char *text) {
    const char *end = strchr(text, ':');
    if (end == NULL) {
        return strlen(text);
    }
    while (end > text && g_ascii_isdigit(end[-1])) {
        end--;
    }
    return (size_t)(end - text) - (end > text);
}

static void append_clock(const Column *column, const char *const *cells, GString *joined) {
    const size_t count = column->count - column->date_parts;
    double number = 0;
    if (column->form == CLOCK_AS_TEXT || !number_parse(cells[0], DECIMAL_UNKNOWN, &number) ||
        number < 0 || number > 1e6) {
        g_string_append(joined, cells[0]);
        g_string_append(g_string_append(joined, count > 1 ? " " : ""), count > 1 ? cells[1] : "");
    } else if (column->form == CLOCK_AS_HOUR && number == (int)number) {
        g_string_append_printf(joined, "%d", (int)number);
        for (size_t i = 1; i < MAX(count, 2); i++) {
            const char *part = i < count ? cells[i] : "00";
            g_string_append_printf(joined, ":%s%s", strlen(part) == 1 ? "0" : "", part);
        }
    } else if (column->form == CLOCK_AS_HHMMSS) {
        const int digits = (int)number;
        g_string_append_printf(joined, "%d:%02d:%02d", digits / 10000, digits / 100 % 100,
                               digits % 100);
    } else {
        const int digits = (int)(column->form == CLOCK_AS_HHMM ? number : 100 * number + 0.5);
        g_string_append_printf(joined, "%d:%02d", digits / 100, digits % 100);
    }
}

const char *column_join_time(const Column *column, const char *const *cells, GString *joined) {
    const bool has_clock =
        column->count > column->date_parts && !cell_is_nameless(cells[column->date_parts]);
    if (column->form == CLOCK_IN_DATE && g_ascii_isdigit(cells[0][0])) {
        return g_string_append(g_string_assign(joined, cells[0]), "00")->str;
    }
    if (column->date_parts < 3 && !has_clock) {
        return cells[0];
    }
    g_string_truncate(joined, 0);
    if (column->date_parts == 3 && !cell_is_empty(cells[0])) {
        g_string_printf(joined, "%s-%s-%s", cells[0], cells[1], cells[2]);
    } else if (column->date_parts == 1 && !cell_is_empty(cells[0])) {
        g_string_append_len(joined, cells[0], (gssize)length_of_date(cells[0]));
    }
    if (has_clock) {
        g_string_append(joined, joined->len > 0 ? " " : "");
        append_clock(column, cells + column->date_parts, joined);
    }
    return joined->str;
}

const char *column_join_length(const Row *header, const Column *column, const char *const *cells,
                               GString *joined) {
    g_string_truncate(joined, 0);
    for (size_t i = 0; i < column->count; i++) {
        const double unit = duration_unit_in_header(header->cells[column->parts[i]]);
        const char *word = unit == DAY      ? "d"
                           : unit == HOUR   ? "h"
                           : unit == MINUTE ? "min"
                           : unit == 1      ? "s"
                                            : "";
        if (!cell_is_empty(cells[i])) {
            g_string_append_printf(joined, "%s%s%s", joined->len > 0 ? " " : "", cells[i],
                                   strpbrk(cells[i], G_CSET_a_2_z G_CSET_A_2_Z) == NULL ? word
                                                                                        : "");
        }
    }
    return joined->str;
}

const char *columns_text(const Columns *columns, Role role, const Row *row, GString *joined) {
    const Column *column = &columns->roles[role];
    if (column_is_plain(column)) {
        return column->count > 0 ? row_cell(row, column->parts[0]) : "";
    }
    const char *cells[MOST_PARTS] = {""};
    for (size_t i = 0; i < column->count; i++) {
        cells[i] = row_cell(row, column->parts[i]);
    }
    if (role_is_time(role)) {
        return column_join_time(column, cells, joined);
    }
    if (role == ROLE_DURATION) {
        return column_join_length(columns->header, column, cells, joined);
    }
    g_string_assign(joined, cells[0]);
    for (size_t i = 1; i < column->count; i++) {
        if (!cell_is_nameless(cells[i])) {
            g_string_append(g_string_append(joined, joined->len > 0 ? " " : ""), cells[i]);
        }
    }
    return joined->str;
}
