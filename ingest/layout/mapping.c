#include "ingest/layout/mapping.h"

#include "core/text.h"
#include "ingest/layout/guess.h"

#include <string.h>

static bool find_mapped(const Row *header, const char *name, Column *column) {
    *column = (Column){.count = 1};
    if (columns_find(header, name, "", &column->parts[0], NULL)) {
        return true;
    }
    column->count = 2;
    for (const char *plus = strchr(name, '+'); plus != NULL; plus = strchr(plus + 1, '+')) {
        g_autofree char *left = g_strndup(name, (size_t)(plus - name));
        if (columns_find(header, left, "", &column->parts[0], NULL) &&
            columns_find(header, plus + 1, "", &column->parts[1], NULL)) {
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
        return columns_fail_to_find(columns->header, mapping->column, option, error);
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
        Column *column = &columns->roles[role];
        column->has_hour_part = role_is_time(role) && column->count == 2 &&
                                header_names_hour(header->cells[column->parts[1]]);
    }
    return true;
}
