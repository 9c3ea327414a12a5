#include "ingest/layout/value_columns.h"

#include "core/text.h"

/* Numbers that label a row, and don't measure anything. A site may be called ID-04, though. */
static bool is_label(const char *header, bool is_site) {
    static const char WORDS[] = "id|index|lat|latitude|lon|lng|longitude";
    g_autofree char *slug = text_slug(header);
    return slug[0] == '\0' || g_str_has_prefix(slug, "unnamed") ||
           (is_site ? text_is_one_of(slug, WORDS) : text_slug_has(slug, WORDS)) ||
           text_is_one_of(slug, "row|no|year|month|week|granularity") ||
           role_match(ROLE_TIME, header) != ROLE_NO_MATCH;
}

static bool plays(const Columns *columns, Role role, size_t column) {
    return columns_have(columns, role) && columns->roles[role].parts[0] == column;
}

GArray *value_columns_list(const Columns *columns, const IngestSettings *settings,
                           bool is_finding_values, Notices *notices) {
    GArray *candidates = g_array_new(FALSE, FALSE, sizeof(Candidate));
    g_autofree bool *is_value = g_new0(bool, columns->header->count);
    for (guint i = 0; i < columns->values->len; i++) {
        is_value[columns_value(columns, i)->index] = true;
    }
    Tally labels = {0};
    for (size_t i = 0; i < columns->header->count; i++) {
        const char *header = columns->header->cells[i];
        if (is_finding_values && !columns_use(columns, i)) {
            is_value[i] = !is_label(header, settings->wide_metric != NULL) &&
                          !layout_ignores(columns->layout, header);
            if (!is_value[i] && header[0] != '\0') {
                tally_add(&labels, header);
            }
        }
        if (is_value[i] || plays(columns, ROLE_USERS, i) || plays(columns, ROLE_DURATION, i) ||
            plays(columns, ROLE_MTBF, i) || plays(columns, ROLE_MTTR, i)) {
            const bool is_spare =
                plays(columns, ROLE_DURATION, i) && columns_have(columns, ROLE_END);
            const Candidate candidate = {.column = i};
            g_array_append_vals(candidates, &candidate, is_spare ? 0 : 1);
        }
    }
    if (labels.count > 0) {
        g_autofree char *names = tally_describe(&labels, "column", "columns");
        notices_add(notices, SEVERITY_NOTE, "column_ignored",
                    "passed over %s as labels; --map traffic.value=COLUMN takes one.", names);
    }
    return candidates;
}

void value_columns_adopt(Columns *columns, const GArray *candidates, Notices *notices) {
    for (guint i = 0; i < candidates->len; i++) {
        const Candidate *candidate = &g_array_index(candidates, Candidate, i);
        const char *header = columns->header->cells[candidate->column];
        if (candidate->numbers > 0 && candidate->numbers >= candidate->others) {
            const ValueColumn value = {.index = candidate->column};
            g_array_append_val(columns->values, value);
        } else if (candidate->numbers > 0) {
            notices_add(notices, SEVERITY_WARNING, "column_ignored",
                        "passed over the column '%s', most of whose cells are not numbers; --map "
                        "traffic.value=COLUMN takes it.",
                        header);
        } else if (candidate->others > 0) {
            notices_add(notices, SEVERITY_NOTE, "column_ignored",
                        "passed over the column '%s', which does not hold numbers.", header);
        }
    }
}

void value_columns_find_units(Columns *columns, const GArray *candidates, const Row *units) {
    g_autofree const Unit **in_cells = g_new0(const Unit *, columns->header->count);
    for (guint i = 0; i < candidates->len; i++) {
        const Candidate *candidate = &g_array_index(candidates, Candidate, i);
        in_cells[candidate->column] = candidate->unit;
    }
    for (guint i = 0; i < columns->values->len; i++) {
        ValueColumn *value = columns_value(columns, i);
        const Unit *stated = unit_find(row_cell(units, value->index));
        value->unit = stated != NULL ? stated : in_cells[value->index];
    }
}
