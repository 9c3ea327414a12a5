#include "ingest/layout/columns.h"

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

static char *list_headers(const Row *header) {
    GString *list = g_string_new(NULL);
    for (size_t i = 0; i < MIN(header->count, MOST_HEADERS_LISTED); i++) {
        g_autofree char *name = text_shorten(header->cells[i], LONGEST_HEADER_LISTED);
        g_string_append_printf(list, "%s'%s'", i > 0 ? ", " : "", name);
    }
    g_string_append(list, header->count > MOST_HEADERS_LISTED ? ", ..." : "");
    return g_string_free(list, FALSE);
}

bool columns_fail_to_find(const Row *header, const char *name, const char *option, GError **error) {
    g_autofree char *headers = list_headers(header);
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

void columns_clear(Columns *columns) {
    g_clear_pointer(&columns->values, g_array_unref);
    g_clear_pointer(&columns->aliases, g_array_unref);
}

bool columns_use(const Columns *columns, size_t column) {
    for (Role role = 0; role < ROLE_COUNT; role++) {
        for (size_t i = 0; i < columns->roles[role].count; i++) {
            if (columns->roles[role].parts[i] == column) {
                return true;
            }
        }
    }
    for (guint i = 0; i < columns->aliases->len; i++) {
        if (g_array_index(columns->aliases, size_t, i) == column) {
            return true;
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
    g_string_truncate(g_string_assign(joined, text), cell_length_less_midnight(text));
    g_string_append(joined, text[0] != '\0' ? " " : "");
    const char *clock = row_cell(row, column->parts[1]);
    const bool is_hour = column->has_hour_part && cell_is_bare_hour(clock);
    return g_string_append(g_string_append(joined, clock), is_hour ? ":00" : "")->str;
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
