#include "ingest/layout/value_columns.h"

#include "core/measure.h"
#include "core/text.h"

#include <string.h>

static bool plays(const Columns *columns, Role role, size_t column) {
    return columns_have(columns, role) && columns->roles[role].parts[0] == column;
}

/* A site may be called ID-04 or Sunday, though. */
static bool is_label_among_sites(const char *header) {
    g_autofree char *slug = text_slug(header);
    return slug[0] == '\0' || g_str_has_prefix(slug, "unnamed") ||
           text_is_one_of(slug, "id|index|lat|latitude|lon|lng|longitude|row|no") ||
           (text_slug_has(slug, "year|month|week|day|date|hour|time|timestamp|datetime|ts|period|"
                                "start|end|granularity") &&
            meaning_of(header, NULL).measure == MEASURE_LABEL);
}

/* Beside mapped values, only what tells whether a cell was in service is still looked for. */
static void consider(const Columns *columns, const IngestSettings *settings, size_t column,
                     GArray *candidates) {
    const char *header = columns->header->cells[column];
    g_auto(Metric) metric = {0};
    const bool is_declared = metric_declared_in(header, settings->metrics, &metric);
    const bool is_site = settings->wide_metric != NULL;
    const Measure measure = is_site ? MEASURE_UNKNOWN : meaning_of(header, NULL).measure;
    const bool is_evidence =
        is_declared ? metric_kind_is_evidence(metric.kind) : measure_is_evidence(measure);
    const bool is_label = is_site ? is_label_among_sites(header) : measure == MEASURE_LABEL;
    if ((is_evidence || !columns->are_values_mapped) &&
        (is_declared || (!is_label && !layout_ignores(columns->layout, header)))) {
        const Candidate candidate = {{column, .is_found = true},
                                     is_declared || is_evidence || measure <= MEASURE_EVENTS ||
                                         !columns_have(columns, ROLE_SITE)};
        g_array_append_val(candidates, candidate);
    }
}

GArray *value_columns_list(const Columns *columns, RecordKind kind,
                           const IngestSettings *settings) {
    GArray *candidates = g_array_new(FALSE, FALSE, sizeof(Candidate));
    g_autofree bool *is_value = g_new0(bool, columns->header->count);
    for (guint i = 0; i < columns->values->len; i++) {
        is_value[columns_value(columns, i)->index] = true;
    }
    for (size_t i = 0; i < columns->header->count; i++) {
        if (is_value[i] || plays(columns, ROLE_USERS, i) || plays(columns, ROLE_MTBF, i) ||
            plays(columns, ROLE_MTTR, i) ||
            (plays(columns, ROLE_DURATION, i) && !columns_have(columns, ROLE_END))) {
            const Candidate candidate = {.seen = {.index = i}};
            g_array_append_val(candidates, candidate);
        } else if (kind == KIND_TRAFFIC && !columns_use(columns, i)) {
            consider(columns, settings, i, candidates);
        }
    }
    return candidates;
}

/* PRTG follows each rounded column with one that is exact, and in bytes. */
static const Unit *unit_of_raw(const Row *header, size_t column, const Unit *before) {
    g_autofree char *raw =
        before != NULL ? g_strconcat(header->cells[column - 1], "(RAW)", NULL) : NULL;
    if (raw == NULL || strcmp(header->cells[column], raw) != 0) {
        return NULL;
    }
    return before->dimension == DIMENSION_DATA        ? unit_find("bytes")
           : before->dimension == DIMENSION_DATA_RATE ? unit_find("B/s")
                                                      : before;
}

void value_columns_adopt(Columns *columns, const GArray *candidates, const Row *units) {
    g_autofree const Unit **in_cells = g_new0(const Unit *, columns->header->count);
    for (guint i = 0; i < candidates->len; i++) {
        const ValueColumn *seen = &g_array_index(candidates, Candidate, i).seen;
        in_cells[seen->index] = seen->unit;
        g_array_append_vals(columns->values, seen, seen->is_found ? 1 : 0);
    }
    for (guint i = 0; i < columns->values->len; i++) {
        ValueColumn *value = columns_value(columns, i);
        const Unit *stated = unit_find(row_cell(units, value->index));
        value->unit = stated != NULL ? stated : in_cells[value->index];
        if (value->unit == NULL && value->index > 0) {
            value->unit = unit_of_raw(columns->header, value->index, in_cells[value->index - 1]);
        }
    }
}
