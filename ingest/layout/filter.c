#include "ingest/layout/filter.h"

#include "core/text.h"
#include "db/details.h"

typedef struct {
    const Filter *given;
    size_t column;
    GPatternSpec *pattern;
    bool is_about_site;
} Rule;

struct RowFilter {
    size_t count;
    Rule rules[];
};

/* By its header, or because each site keeps one value through many rows. */
static bool is_about_site(const Columns *columns, const Profile *profile, size_t index) {
    enum { FEWEST_REPEATS = 30 };
    const ColumnProfile *column = &profile->columns[index];
    const size_t site = columns->roles[ROLE_SITE].parts[0];
    if (!columns_have(columns, ROLE_SITE) || columns_use(columns, index)) {
        return column_has(&columns->roles[ROLE_SITE], index);
    }
    const guint sites = column_distinct(&profile->columns[site]);
    const bool is_steady = profile_count_pairs(profile, site, index) <= sites + sites / 20;
    const bool is_of_event = column->cues & (CUE_ALARM | CUE_CAUSE | CUE_STATUS | CUE_OUTAGE |
                                             CUE_TICKET | CUE_SEVERITY);
    return is_steady && !is_of_event &&
           ((column->cues & (CUE_SITE | CUE_PLACE)) ||
            (profile->rows >= sites + FEWEST_REPEATS && column_distinct(column) > 1));
}

bool row_filter_new(const Columns *columns, const Profile *profile, const IngestSettings *settings,
                    RowFilter **filter, GError **error) {
    *filter = NULL;
    for (guint i = 0; i < settings->filters->len; i++) {
        const Filter *given = &g_array_index(settings->filters, Filter, i);
        g_autofree char *option = g_strconcat("--", filter_use_name(given->use), NULL);
        size_t column = 0;
        if (given->kind != columns->kind) {
            continue;
        }
        /* A breakdown is not worth the loss of a file; the rule is warned of if none has it. */
        if (given->use == FILTER_BY &&
            !columns_find(columns->header, given->column, option, &column, NULL)) {
            continue;
        }
        if (!columns_find(columns->header, given->column, option, &column, error)) {
            return false;
        }
        if (*filter == NULL) {
            *filter = g_malloc0(sizeof **filter + settings->filters->len * sizeof(Rule));
        }
        (*filter)->rules[(*filter)->count++] =
            (Rule){given, column, g_pattern_spec_new(given->pattern),
                   is_about_site(columns, profile, column)};
    }
    return true;
}

void row_filter_free(RowFilter *filter) {
    for (size_t i = 0; filter != NULL && i < filter->count; i++) {
        g_pattern_spec_free(filter->rules[i].pattern);
    }
    g_free(filter);
}

static bool fits(const Rule *rule, const Row *row) {
    const char *cell = row_cell(row, rule->column);
    g_autofree char *key = text_key(cell);
    return g_pattern_spec_match_string(rule->pattern, key) ||
           (cell_is_nameless(cell) && g_pattern_spec_match_string(rule->pattern, ""));
}

static bool is_wanted(const RowFilter *filter, size_t column, const Row *row) {
    for (const Rule *rule = filter->rules; rule < filter->rules + filter->count; rule++) {
        if (rule->column == column && rule->given->use == FILTER_ONLY && fits(rule, row)) {
            return true;
        }
    }
    return false;
}

RowFate row_filter_judge(const RowFilter *filter, const Row *row) {
    RowFate fate = ROW_KEPT;
    for (const Rule *rule = filter->rules; rule < filter->rules + filter->count; rule++) {
        if (rule->given->use == FILTER_ONLY ? !is_wanted(filter, rule->column, row)
                                            : rule->given->use == FILTER_SKIP && fits(rule, row)) {
            fate = MAX(fate, rule->is_about_site ? ROW_OF_OTHER_SITE : ROW_LEFT_OUT);
        }
    }
    return fate;
}

const Filter *row_filter_find(const RowFilter *filter, FilterUse use, const Row *row) {
    for (size_t i = 0; filter != NULL && i < filter->count; i++) {
        if (filter->rules[i].given->use == use && fits(&filter->rules[i], row)) {
            return filter->rules[i].given;
        }
    }
    return NULL;
}

void row_filter_detail(const RowFilter *filter, const Row *row, GString *details,
                       GHashTable *used) {
    g_string_truncate(details, 0);
    for (size_t i = 0; filter != NULL && i < filter->count; i++) {
        const Rule *rule = &filter->rules[i];
        if (rule->given->use == FILTER_BY && !cell_is_empty(row_cell(row, rule->column))) {
            details_add(details, rule->given->column, row_cell(row, rule->column));
            g_hash_table_add(used, (gpointer)rule->given);
        }
    }
}

bool row_filter_changes_downtime(const RowFilter *filter) {
    bool changes = false;
    for (size_t i = 0; filter != NULL && i < filter->count; i++) {
        changes |= filter->rules[i].given->use <= FILTER_DEPTH;
    }
    return changes;
}

bool row_filter_keeps_by(const RowFilter *filter, size_t column) {
    bool is_named = false;
    for (size_t i = 0; filter != NULL && i < filter->count; i++) {
        is_named |= filter->rules[i].given->use == FILTER_ONLY && filter->rules[i].column == column;
    }
    return is_named;
}

bool row_filter_picks_outages(const RowFilter *filter) {
    bool picks = false;
    for (size_t i = 0; filter != NULL && i < filter->count; i++) {
        picks |= filter->rules[i].given->use == FILTER_ONLY && !filter->rules[i].is_about_site;
    }
    return picks;
}
