#include "ingest/layout/filter.h"

#include "core/text.h"
#include "ingest/layout/columns.h"

typedef struct {
    size_t column;
    GPatternSpec *pattern;
    bool is_skip;
} Rule;

struct RowFilter {
    size_t count;
    Rule rules[];
};

bool row_filter_new(const Row *header, RecordKind kind, const IngestSettings *settings,
                    RowFilter **filter, GError **error) {
    *filter = NULL;
    for (guint i = 0; i < settings->filters->len; i++) {
        const Filter *given = &g_array_index(settings->filters, Filter, i);
        size_t column = 0;
        if (given->kind != kind) {
            continue;
        }
        if (!columns_find(header, given->column, given->is_skip ? "--skip" : "--only", &column,
                          error)) {
            return false;
        }
        if (*filter == NULL) {
            *filter = g_malloc0(sizeof **filter + settings->filters->len * sizeof(Rule));
        }
        (*filter)->rules[(*filter)->count++] =
            (Rule){column, g_pattern_spec_new(given->pattern), given->is_skip};
    }
    return true;
}

void row_filter_free(RowFilter *filter) {
    for (size_t i = 0; filter != NULL && i < filter->count; i++) {
        g_pattern_spec_free(filter->rules[i].pattern);
    }
    g_free(filter);
}

/* Whether the cell fits this rule, or another of its sort for the same column. */
static bool fits_any_like(const RowFilter *filter, const Rule *like, const Row *row) {
    const char *cell = row_cell(row, like->column);
    g_autofree char *key = text_key(cell);
    for (const Rule *rule = filter->rules; rule < filter->rules + filter->count; rule++) {
        if (rule->column == like->column && rule->is_skip == like->is_skip &&
            (g_pattern_spec_match_string(rule->pattern, key) ||
             (cell_is_nameless(cell) && g_pattern_spec_match_string(rule->pattern, "")))) {
            return true;
        }
    }
    return false;
}

bool row_filter_keeps(const RowFilter *filter, const Row *row) {
    for (const Rule *rule = filter->rules; rule < filter->rules + filter->count; rule++) {
        if (fits_any_like(filter, rule, row) == rule->is_skip) {
            return false;
        }
    }
    return true;
}
