#include "ingest/layout/columns.h"

#include "core/text.h"
#include "ingest/layout/guess.h"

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

size_t columns_count_known(const Row *row, RecordKind kind, const IngestSettings *settings) {
    size_t count = 0;
    for (guint i = 0; i < settings->mappings->len; i++) {
        const Mapping *mapping = &g_array_index(settings->mappings, Mapping, i);
        Column column;
        count += mapping->kind == kind && find_mapped(row, mapping->column, &column);
    }
    return count + columns_count_guessable(row, kind);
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

static bool fail_to_find(const Row *header, const char *name, const char *option, GError **error) {
    g_autofree char *headers = list_headers(header);
    return error_set(error, ERROR_INPUT,
                     "line %" G_GINT64_FORMAT ": no column '%s' for %s; there are %s", header->line,
                     name, option, headers);
}

bool columns_find(const Row *header, const char *name, const char *option, size_t *column,
                  GError **error) {
    return find_header(header, name, column) || fail_to_find(header, name, option, error);
}

char *columns_name(const Row *header, size_t column) {
    const char *name = header->cells[column];
    g_autofree char *slug = text_slug(name);
    size_t found = 0;
    return slug[0] != '\0' && find_header(header, name, &found) && found == column
               ? g_strdup(name)
               : g_strdup_printf("#%zu", column + 1);
}

static void warn_of_namesake(const Row *header, const char *name, size_t column, Notices *notices) {
    for (size_t i = column + 1; name[0] != '#' && i < header->count; i++) {
        if (strcmp(header->cells[i], header->cells[column]) == 0) {
            notices_add(notices, SEVERITY_WARNING, "column_guessed",
                        "took the first of the columns called '%s'; in --map, #%zu names it and "
                        "#%zu the next.",
                        header->cells[i], column + 1, i + 1);
            return;
        }
    }
}

static bool apply_mapping(Columns *columns, const Mapping *mapping, Notices *notices,
                          GError **error) {
    Column column = {0};
    const bool is_one_of_many = mapping->role == ROLE_VALUE || mapping->role == ROLE_ALIAS;
    if (mapping->column[0] != '\0' && (!find_mapped(columns->header, mapping->column, &column) ||
                                       (is_one_of_many && column.count > 1))) {
        g_autofree char *option = g_strdup_printf("--map %s.%s", record_kind_name(mapping->kind),
                                                  role_name(mapping->role));
        return fail_to_find(columns->header, mapping->column, option, error);
    }
    if (column.count > 0) {
        warn_of_namesake(columns->header, mapping->column, column.parts[0], notices);
    }
    if (!is_one_of_many) {
        columns->roles[mapping->role] = column;
    } else if (column.count > 0 && mapping->role == ROLE_ALIAS) {
        g_array_append_val(columns->aliases, column.parts[0]);
    } else if (column.count > 0 && !columns_use(columns, column.parts[0])) {
        const ValueColumn value = {.index = column.parts[0]};
        g_array_append_val(columns->values, value);
        columns->are_values_mapped = true;
    }
    return true;
}

static void read_offset(const char *header, Column *column) {
    g_autofree char *slug = text_slug(header);
    g_autofree char *lower = g_ascii_strdown(header, -1);
    const char *zone = strstr(lower, text_slug_has(slug, "utc") ? "utc" : "gmt");
    if (zone == NULL || !text_slug_has(slug, "utc|gmt")) {
        return;
    }
    zone += strlen("utc");
    zone += strspn(zone, " ");
    g_autofree char *sample =
        g_strdup_printf("2000-01-01 00:00 UTC%.*s", (int)strspn(zone, "+-:0123456789"), zone);
    Stamp stamp;
    column->has_offset = stamp_parse(sample, DATE_ORDER_UNKNOWN, &stamp) == STAMP_OK;
    column->offset = stamp.offset;
}

bool columns_resolve(const Row *header, const Row *first, RecordKind kind,
                     const IngestSettings *settings, Columns *columns, Notices *notices,
                     GError **error) {
    *columns = (Columns){.header = header,
                         .values = g_array_new(FALSE, FALSE, sizeof(ValueColumn)),
                         .aliases = g_array_new(FALSE, FALSE, sizeof(size_t)),
                         .layout = layout_recognise(header, kind)};
    const bool is_wide = kind == KIND_TRAFFIC && settings->wide_metric != NULL;
    bool is_settled[ROLE_COUNT] = {
        [ROLE_VALUE] = true, [ROLE_SITE] = is_wide, [ROLE_CELL] = is_wide};
    for (guint i = 0; i < settings->mappings->len; i++) {
        const Mapping *mapping = &g_array_index(settings->mappings, Mapping, i);
        if (mapping->kind == kind && !apply_mapping(columns, mapping, notices, error)) {
            return false;
        }
        is_settled[mapping->role] |= mapping->kind == kind;
    }
    columns_guess(columns, first, kind, is_settled, notices);
    for (Role role = 0; role < ROLE_COUNT; role++) {
        for (size_t i = 0; i < columns->roles[role].count; i++) {
            read_offset(header->cells[columns->roles[role].parts[i]], &columns->roles[role]);
        }
    }
    return true;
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
    const bool is_hour =
        role_is_time(role) && cell_is_bare_hour(columns->header->cells[column->parts[1]], clock);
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
