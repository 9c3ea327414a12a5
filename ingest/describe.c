#include "ingest/load_summary.h"

#include <string.h>

static const char *delimiter_name(char delimiter) {
    switch (delimiter) {
    case ';':
        return "semicolons";
    case '\t':
        return "tabs";
    case '|':
        return "bars";
    default:
        return "commas";
    }
}

static void describe_format(const Load *load) {
    static const char *const ORDERS[] = {NULL, "day first", "month first", "year first"};
    Inspection *inspection = load->inspection;
    const char *packings = load->input.container.packings->str;
    const int64_t line = table_header(load->table)->line;
    if (load->input.sheet_name != NULL) {
        inspection_add_fact(inspection, "format",
                            "%sworkbook, sheet '%s', header in row %" G_GINT64_FORMAT, packings,
                            load->input.sheet_name, line);
    } else {
        inspection_add_fact(inspection, "format",
                            "%s%s text with %s, header on line %" G_GINT64_FORMAT, packings,
                            decoder_encoding(table_decoder(load->table)),
                            delimiter_name(table_delimiter(load->table)), line);
    }
    if (load->columns.layout != NULL) {
        inspection_add_fact(inspection, "layout", "%s", load->columns.layout->name);
    }
    const char *order = ORDERS[load->conventions.date_order];
    inspection_add_fact(inspection, "times", "%s%s%sin %s unless they say otherwise",
                        load->conventions.has_ranges ? "ranges, " : "", order != NULL ? order : "",
                        order != NULL ? ", " : "", zone_name(load->settings->zone));
    if (load->conventions.decimal_mark != DECIMAL_UNKNOWN) {
        inspection_add_fact(inspection, "numbers", "with a decimal %s",
                            load->conventions.decimal_mark == DECIMAL_COMMA ? "comma" : "point");
    }
}

static void add_mapping(GArray *mappings, const Load *load, Role role, Column column) {
    g_autofree char *first = columns_name(load->columns.header, column.parts[0]);
    g_autofree char *second =
        column.count > 1 ? columns_name(load->columns.header, column.parts[1]) : NULL;
    const Mapping mapping = {load->import.kind, role, g_strjoin("+", first, second, NULL)};
    g_array_append_val(mappings, mapping);
}

static void clear_mapping(gpointer mapping) {
    g_free(((Mapping *)mapping)->column);
}

/* The mappings that give these very columns. A wide file's are left open, since sites come and go.
 */
static GArray *list_mappings(const Load *load) {
    const Columns *columns = &load->columns;
    GArray *mappings = g_array_new(FALSE, FALSE, sizeof(Mapping));
    g_array_set_clear_func(mappings, clear_mapping);
    for (guint i = 0; i < load->settings->mappings->len; i++) {
        Mapping mapping = g_array_index(load->settings->mappings, Mapping, i);
        if (mapping.kind == load->import.kind && mapping.column[0] == '\0') {
            mapping.column = g_strdup("");
            g_array_append_val(mappings, mapping);
        }
    }
    for (Role role = 0; role < ROLE_COUNT; role++) {
        if (columns_have(columns, role)) {
            add_mapping(mappings, load, role, columns->roles[role]);
        }
    }
    for (guint i = 0; i < columns->aliases->len; i++) {
        add_mapping(mappings, load, ROLE_ALIAS,
                    (Column){.count = 1, .parts = {g_array_index(columns->aliases, size_t, i)}});
    }
    const bool lists_values = !load->inspection->is_wide || columns->are_values_mapped;
    for (guint i = 0; lists_values && i < columns->values->len; i++) {
        add_mapping(mappings, load, ROLE_VALUE,
                    (Column){.count = 1, .parts = {columns_value(columns, i)->index}});
    }
    return mappings;
}

static void describe_columns(const Load *load, const GArray *mappings) {
    Inspection *inspection = load->inspection;
    for (guint i = 0; i < mappings->len; i++) {
        const Mapping *mapping = &g_array_index(mappings, Mapping, i);
        inspection_add_fact(inspection, role_name(mapping->role), "%s",
                            mapping->column[0] != '\0' ? mapping->column : "no column");
    }
    if (inspection->is_wide) {
        inspection_add_fact(inspection, "site", "each of %u columns", load->columns.values->len);
    }
    for (guint i = 0; i < inspection->metrics->len; i++) {
        const Metric *metric = metrics_at(inspection->metrics, i);
        inspection_add_fact(inspection, "metric", "%s, a %s%s%s", metric->name,
                            metric_kind_name(metric->kind), metric->unit[0] != '\0' ? " in " : "",
                            metric->unit);
    }
    g_autoptr(GString) unused = g_string_new(NULL);
    for (size_t i = 0; i < load->columns.header->count; i++) {
        const char *header = load->columns.header->cells[i];
        if (header[0] != '\0' && !columns_use(&load->columns, i)) {
            g_string_append_printf(unused, "%s'%s'", unused->len > 0 ? ", " : "", header);
        }
    }
    if (unused->len > 0) {
        inspection_add_fact(inspection, load->import.kind == KIND_SITES ? "groups" : "not used",
                            "%s", unused->str);
    }
}

static char *write_config(const Load *load, GArray *mappings) {
    const Inspection *inspection = load->inspection;
    IngestSettings found = *load->settings;
    found.mappings = mappings;
    found.metrics = inspection->metrics;
    found.date_order = load->conventions.date_order;
    found.decimal_mark = load->conventions.decimal_mark;
    found.sheet = load->input.sheet_name;
    found.wide_metric = inspection->is_wide ? metrics_at(inspection->metrics, 0)->name : NULL;
    return ingest_settings_describe(&found, load->import.kind, inspection->config_path);
}

void load_describe(const Load *load, bool is_loaded) {
    if (load->columns.header == NULL) {
        return;
    }
    g_autoptr(GArray) mappings = list_mappings(load);
    describe_format(load);
    describe_columns(load, mappings);
    load->inspection->config = is_loaded ? write_config(load, mappings) : NULL;
}
