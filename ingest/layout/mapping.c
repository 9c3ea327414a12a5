#include "ingest/layout/mapping.h"

#include "core/text.h"
#include "db/sites.h"
#include "ingest/layout/guess/guess.h"
#include "ingest/layout/guess/moments.h"
#include "ingest/layout/memory.h"

#include <string.h>

/* A guess from so few rows binds only files that are as small. */
enum { FEW_ROWS = 20 };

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
    if (mapping->column[0] != '\0' &&
        (!column_from_name(columns->header, mapping->column, &column) ||
         (is_one_of_many && column.count > 1))) {
        g_autofree char *option = g_strdup_printf("--map %s.%s", record_kind_name(mapping->kind),
                                                  role_name(mapping->role));
        return columns_fail_to_find(columns->header, mapping->column, option, error);
    }
    if (column.count > 0) {
        warn_of_namesake(columns->header, mapping->column, column.parts[0], notices);
    }
    if (!is_one_of_many) {
        columns_take(columns, mapping->role, column, "--map");
    } else if (column.count > 0 && mapping->role == ROLE_ALIAS) {
        g_array_append_val(columns->aliases, column.parts[0]);
    } else if (column.count > 0 && !columns_use(columns, column.parts[0])) {
        const ValueColumn value = {.index = column.parts[0]};
        g_array_append_val(columns->values, value);
        columns->are_values_mapped = true;
    }
    return true;
}

/* Other files' sites show which column of this one holds them. */
static bool count_known_sites(Db *db, const Profile *profile, double *shares, GError **error) {
    enum { MOST_COLUMNS_TRIED = 100, VALUES_TRIED = 10 };
    for (size_t i = 0; i < MIN(profile->width, MOST_COLUMNS_TRIED); i++) {
        const ColumnProfile *column = &profile->columns[i];
        const bool may_be =
            column->shape == SHAPE_TEXT || (column->shape == SHAPE_NUMBER && column->is_whole);
        const guint count = may_be ? MIN(column_distinct(column), VALUES_TRIED) : 0;
        for (guint k = 1; k <= count; k++) {
            SiteStanding standing = SITE_UNKNOWN;
            if (!db_site_standing(db, column_value(column, k)->text, &standing, error)) {
                return false;
            }
            shares[i] += standing != SITE_UNKNOWN ? 1.0 / count : 0;
        }
    }
    return true;
}

/* A file may be sorted by site, so only a wide look finds a site that no header names. */
static bool needs_wide_look(const Columns *columns, const bool *is_settled) {
    bool is_named =
        is_settled[ROLE_SITE] || columns->kind == KIND_SITES || columns->kind == KIND_LINKS;
    for (size_t i = 0; !is_named && i < columns->header->count; i++) {
        is_named =
            header_points(columns->layout, columns->kind, ROLE_SITE, columns->header->cells[i]) > 0;
    }
    return !is_named;
}

bool columns_resolve(Table *table, RecordKind kind, const IngestSettings *settings, Db *db,
                     bool is_named_for_site, Profile *profile, Columns *columns, Notices *notices,
                     GError **error) {
    const Row *header = table_header(table);
    *columns = (Columns){.header = header,
                         .kind = kind,
                         .marks = g_array_new(FALSE, FALSE, sizeof(size_t)),
                         .values = g_array_new(FALSE, FALSE, sizeof(ValueColumn)),
                         .aliases = g_array_new(FALSE, FALSE, sizeof(size_t)),
                         .layout = layout_recognise(header, kind)};
    const bool is_wide = kind == KIND_TRAFFIC && settings->wide_metric != NULL;
    bool is_settled[ROLE_COUNT] = {[ROLE_SITE] = is_wide, [ROLE_CELL] = is_wide};
    for (guint i = 0; i < settings->mappings->len; i++) {
        const Mapping *mapping = &g_array_index(settings->mappings, Mapping, i);
        if (mapping->kind == kind && !apply_mapping(columns, mapping, notices, error)) {
            return false;
        }
        is_settled[mapping->role] |= mapping->kind == kind;
    }
    g_autofree double *known_sites = g_new0(double, header->count);
    if (!memory_recall(db, settings, FEW_ROWS, columns, is_settled, error) ||
        !profile_make(table, settings, needs_wide_look(columns, is_settled), profile, error) ||
        (profile->rows < FEW_ROWS && !memory_recall(db, settings, 0, columns, is_settled, error)) ||
        !(is_settled[ROLE_SITE] || count_known_sites(db, profile, known_sites, error))) {
        return false;
    }
    const Evidence evidence = {
        kind,        settings,          profile,   columns->layout, table_units(table),
        known_sites, is_named_for_site, is_settled};
    columns_guess(&evidence, columns);
    for (Role role = 0; role < ROLE_COUNT; role++) {
        if (role_is_time(role) && columns_have(columns, role)) {
            column_find_form(profile, &columns->roles[role]);
        }
    }
    columns_warn(columns, notices);
    return true;
}
