#include "ingest/describe_columns.h"

static void add_mapping(GArray *mappings, const FilePlan *plan, Role role, Column column) {
    const Mapping mapping = {plan->kind, role, column_name(plan->columns.header, &column)};
    g_array_append_val(mappings, mapping);
}

static void clear_mapping(gpointer mapping) {
    g_free(((Mapping *)mapping)->column);
}

/* The mappings that give these very columns. A wide file's are left open, since sites come and go.
 */
static GArray *list_mappings(const FilePlan *plan) {
    const Columns *columns = &plan->columns;
    GArray *mappings = g_array_new(FALSE, FALSE, sizeof(Mapping));
    g_array_set_clear_func(mappings, clear_mapping);
    for (guint i = 0; i < plan->settings->mappings->len; i++) {
        Mapping mapping = g_array_index(plan->settings->mappings, Mapping, i);
        if (mapping.kind == plan->kind && mapping.column[0] == '\0') {
            mapping.column = g_strdup("");
            g_array_append_val(mappings, mapping);
        }
    }
    for (Role role = 0; role < ROLE_COUNT; role++) {
        if (columns_have(columns, role)) {
            add_mapping(mappings, plan, role, columns->roles[role]);
        }
    }
    for (guint i = 0; i < columns->aliases->len; i++) {
        add_mapping(mappings, plan, ROLE_ALIAS,
                    (Column){.count = 1, .parts = {g_array_index(columns->aliases, size_t, i)}});
    }
    const bool lists_values = plan->wide_metric == NULL || columns->are_values_mapped;
    for (guint i = 0; lists_values && i < columns->values->len; i++) {
        add_mapping(mappings, plan, ROLE_VALUE,
                    (Column){.count = 1, .parts = {columns_value(columns, i)->index}});
    }
    return mappings;
}

static void add_facts(const FilePlan *plan, const GArray *mappings, Inspection *inspection) {
    for (guint i = 0; i < mappings->len; i++) {
        const Mapping *mapping = &g_array_index(mappings, Mapping, i);
        const char *reason =
            mapping->column[0] != '\0' ? plan->columns.choices[mapping->role].reason : NULL;
        inspection_add_fact(inspection, role_name(mapping->role), "%s%s%s",
                            mapping->column[0] != '\0' ? mapping->column : "no column",
                            reason != NULL ? ", by " : "", reason != NULL ? reason : "");
    }
    if (plan->wide_metric != NULL) {
        inspection_add_fact(inspection, "site", "each of %u columns", plan->columns.values->len);
    }
    for (guint i = 0; i < inspection->metrics->len; i++) {
        const Metric *metric = metrics_at(inspection->metrics, i);
        inspection_add_fact(inspection, "metric", "%s, as %s%s%s", metric->name,
                            metric_kind_name(metric->kind), metric->unit[0] != '\0' ? " in " : "",
                            metric->unit);
    }
    g_autoptr(GString) unused = g_string_new(NULL);
    for (size_t i = 0; i < plan->columns.header->count; i++) {
        const char *header = plan->columns.header->cells[i];
        if (header[0] != '\0' && !columns_use(&plan->columns, i)) {
            g_string_append_printf(unused, "%s'%s'", unused->len > 0 ? ", " : "", header);
        }
    }
    if (unused->len > 0) {
        inspection_add_fact(inspection, plan->kind == KIND_SITES ? "groups" : "not used", "%s",
                            unused->str);
    }
}

GArray *describe_columns(const FilePlan *plan, Inspection *inspection) {
    GArray *mappings = list_mappings(plan);
    add_facts(plan, mappings, inspection);
    return mappings;
}
