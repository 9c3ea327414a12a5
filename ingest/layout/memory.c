#include "ingest/layout/memory.h"

#include "core/number.h"
#include "core/text.h"
#include "ingest/layout/choices.h"

static char *make_key(const IngestSettings *settings, const Columns *columns) {
    g_autofree char *description =
        ingest_settings_describe(settings, columns->kind, settings->source);
    g_autoptr(GString) text = g_string_new(description);
    for (size_t i = 0; i < columns->header->count; i++) {
        g_string_append_printf(text, "\r%s", columns->header->cells[i]);
    }
    return g_compute_checksum_for_string(G_CHECKSUM_SHA1, text->str, -1);
}

bool memory_recall(Db *db, const IngestSettings *settings, int64_t fewest_rows, Columns *columns,
                   bool is_settled[ROLE_COUNT], GError **error) {
    g_autofree char *key = make_key(settings, columns);
    g_autoptr(GArray) readings = g_array_new(FALSE, FALSE, sizeof(RoleReading));
    g_autoptr(GStringChunk) texts = g_string_chunk_new(1024);
    const bool ok = db_readings_recall(db, key, fewest_rows, readings, texts, error);
    for (guint i = 0; i < readings->len; i++) {
        const RoleReading *reading = &g_array_index(readings, RoleReading, i);
        Role role = ROLE_COUNT;
        Column column;
        if (!role_from_name(columns->kind, reading->role, &role, NULL)) {
            continue;
        }
        columns->duration_unit = role == ROLE_DURATION ? reading->unit : columns->duration_unit;
        if (!is_settled[role] && column_from_name(columns->header, reading->column, &column)) {
            columns_take(columns, role, column, reading->reason);
            columns->choices[role].doubt = g_strdup(reading->doubt);
            columns->choices[role].severity = reading->severity;
            is_settled[role] = true;
        }
    }
    return ok;
}

bool memory_store(Db *db, ImportId import, const IngestSettings *settings, const Columns *columns,
                  int64_t filtered, GHashTable *used_rules, GError **error) {
    g_autofree char *key = make_key(settings, columns);
    for (Role role = 0; role < ROLE_COUNT; role++) {
        const Choice *choice = &columns->choices[role];
        g_autofree char *name = column_name(columns->header, &columns->roles[role]);
        const RoleReading reading = {
            role_name(role),  name,
            choice->reason,   choice->doubt,
            choice->severity, .unit = role == ROLE_DURATION ? columns->duration_unit : 0};
        if (columns_have(columns, role) && !db_reading_add(db, import, key, &reading, error)) {
            return false;
        }
    }
    for (guint i = 0; i < settings->filters->len; i++) {
        const Filter *rule = &g_array_index(settings->filters, Filter, i);
        g_autofree char *option =
            g_strdup_printf("--%s %s", filter_use_name(rule->use), rule->text);
        if (rule->kind == columns->kind && rule->use > FILTER_SKIP &&
            !db_rule_add(db, import, option, g_hash_table_contains(used_rules, rule), error)) {
            return false;
        }
    }
    g_autofree char *rows =
        g_strdup_printf("%s %s", number_count(filtered).text, text_plural(filtered, "row", "rows"));
    const RoleReading left_out = {"left out", rows, .reason = "--only and --skip"};
    return filtered == 0 || db_reading_add(db, import, key, &left_out, error);
}
