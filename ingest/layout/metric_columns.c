#include "ingest/layout/metric_columns.h"

#include "core/measure.h"
#include "db/series.h"
#include "ingest/layout/telling_cells.h"
#include "ingest/layout/wide.h"
#include "ingest/words/cell_words.h"

/* So many ratios and signal levels, or so many of those and counts of events, make a KPI export. */
enum { KPI_RATIOS = 3, KPI_COUNTERS = 8 };

/* What is known of a value column. */
typedef struct {
    Meaning meaning;
    bool is_asked_for; /* mapped or declared, now or before */
    bool is_known;     /* declared or stored */
    bool is_unused;    /* declared or stored as that */
    bool is_proven;    /* a file of this format has loaded it */
    bool is_kept;
} Verdict;

static const char *header_of(const Columns *columns, guint value) {
    return columns->header->cells[columns_value(columns, value)->index];
}

static bool look_up(ChoiceInput input, const char *header, ValueColumn *value, Verdict *verdict,
                    Metrics *unused, GError **error) {
    g_auto(Metric) metric = {0};
    g_auto(StoredMetric) stored = {0};
    const bool is_declared = metric_declared_in(header, input.settings->metrics, &metric);
    if (!db_metric_find(input.db, metric.name, &stored, error)) {
        return false;
    }
    /* Earlier cells may have shown the unit, which must not be lost now. */
    if (value->is_found && value->numbers == 0 && value->unit == NULL && stored.is_found) {
        value->unit = unit_find(stored.unit);
    }
    *verdict = (Verdict){
        meaning_of(header, value->unit != NULL ? value->unit : table_title_unit(input.table)),
        .is_asked_for = !value->is_found || is_declared || stored.declared_by != NULL,
        .is_known = is_declared || stored.is_found,
        .is_unused = (is_declared ? metric.kind : stored.kind) == METRIC_UNUSED,
        .is_proven = stored.is_found && !stored.is_of_format_1};
    if (is_declared && verdict->is_unused) {
        metrics_add(unused, metric.name, METRIC_UNUSED, "");
    }
    return true;
}

/* A night on which nothing was measured has no numbers by which to find its metrics. */
static bool holds_numbers(const ValueColumn *value, const Verdict *verdict, bool is_any_filled) {
    if (!value->is_found || (value->numbers > 0 && verdict->is_proven)) {
        return true;
    }
    return value->numbers > 0 ? value->numbers >= value->others
                              : value->others == 0 && verdict->is_known && !is_any_filled;
}

static void drop_unkept(Columns *columns, Verdict *verdicts) {
    guint kept = 0;
    for (guint i = 0; i < columns->values->len; i++) {
        if (verdicts[i].is_kept) {
            verdicts[kept] = verdicts[i];
            *columns_value(columns, kept++) = *columns_value(columns, i);
        }
    }
    g_array_set_size(columns->values, kept);
}

static void keep_numbers(ChoiceInput input, Columns *columns, Verdict *verdicts) {
    bool is_any_filled = false;
    for (guint i = 0; i < columns->values->len; i++) {
        is_any_filled |=
            columns_value(columns, i)->numbers > 0 && verdicts[i].meaning.measure <= MEASURE_EVENTS;
    }
    for (guint i = 0; i < columns->values->len; i++) {
        const ValueColumn *value = columns_value(columns, i);
        if (row_length_uses(&input.conventions->length, value->index)) {
            continue;
        }
        verdicts[i].is_kept = holds_numbers(value, &verdicts[i], is_any_filled);
        if (!verdicts[i].is_kept && value->numbers > 0 &&
            verdicts[i].meaning.measure <= MEASURE_UNKNOWN) {
            notices_add(input.notices, SEVERITY_WARNING, "column_ignored",
                        "passed over the column '%s', most of whose cells are not numbers; --map "
                        "traffic.value=COLUMN takes it.",
                        header_of(columns, i));
        }
    }
    drop_unkept(columns, verdicts);
}

/* What the headers say of the file as a whole. */
typedef struct {
    bool is_kpi_export; /* that has plain traffic, beside which doubtful columns are not needed */
    bool has_means;     /* some traffic is no peak */
    bool is_all_load;
} Company;

static Company judge_company(const Columns *columns, const Verdict *verdicts) {
    guint counts[MEASURE_LABEL + 1] = {0};
    guint ratios = 0;
    bool has_means = false;
    for (guint i = 0; i < columns->values->len; i++) {
        const Meaning meaning = verdicts[i].meaning;
        const bool is_text = columns_value(columns, i)->others > columns_value(columns, i)->numbers;
        counts[meaning.measure] += !is_text;
        ratios += meaning.measure > MEASURE_EVENTS;
        has_means |= measure_is_traffic(meaning.measure) && !meaning.is_peak && !is_text;
    }
    guint others = 0;
    for (Measure measure = 0; measure <= MEASURE_QUALITY; measure++) {
        others += measure == MEASURE_LOAD ? 0 : counts[measure];
    }
    return (Company){(has_means || counts[MEASURE_DATA] > 0) &&
                         (ratios >= KPI_RATIOS || ratios + counts[MEASURE_EVENTS] >= KPI_COUNTERS),
                     has_means, others == 0 && !columns_have(columns, ROLE_CELL)};
}

static bool is_wanted(const Verdict *verdict, Company company) {
    const Meaning meaning = verdict->meaning;
    if (verdict->is_asked_for) {
        return !verdict->is_unused;
    }
    if (meaning.measure > MEASURE_EVENTS) {
        return measure_is_evidence(meaning.measure) ||
               (meaning.measure == MEASURE_LOAD && company.is_all_load);
    }
    const bool is_doubtful =
        (meaning.is_peak && company.has_means) || !measure_is_traffic(meaning.measure);
    return !(is_doubtful && company.is_kpi_export) &&
           !(meaning.measure == MEASURE_UNKNOWN && verdict->is_unused);
}

static bool keep_traffic(ChoiceInput input, Columns *columns, Verdict *verdicts, Company company,
                         Metrics *unused, GError **error) {
    const guint count = columns->values->len;
    g_autofree bool *is_suspect = g_new0(bool, count);
    bool has_suspects = false;
    for (guint i = 0; i < count; i++) {
        Verdict *verdict = &verdicts[i];
        const bool is_mapped = !columns_value(columns, i)->is_found;
        verdict->is_kept = is_mapped || is_wanted(verdict, company);
        is_suspect[i] = verdict->is_kept && !verdict->is_asked_for && !verdict->is_proven &&
                        verdict->meaning.measure == MEASURE_UNKNOWN;
        has_suspects |= is_suspect[i];
    }
    if (has_suspects && count > 1 &&
        !cells_tell(input.table, columns, input.conventions->decimal_mark, is_suspect, error)) {
        return false;
    }
    for (guint i = 0; count > 1 && i < count; i++) {
        if (is_suspect[i]) {
            g_auto(Metric) metric = metric_guess(header_of(columns, i), NULL, true);
            metrics_add(unused, metric.name, METRIC_UNUSED, "");
            verdicts[i].is_kept = false;
        }
    }
    drop_unkept(columns, verdicts);
    return true;
}

/* A volume is spread over its row's whole time, and one that leads sets the headline. */
static void warn_of_peaks(const Columns *columns, const Verdict *verdicts, Notices *notices) {
    const char *peak = NULL;
    for (guint i = columns->values->len; i-- > 0;) {
        if (verdicts[i].meaning.measure == MEASURE_DATA) {
            if (!verdicts[i].meaning.is_peak || verdicts[i].is_asked_for) {
                return;
            }
            peak = header_of(columns, i);
        }
    }
    if (peak != NULL) {
        notices_add(notices, SEVERITY_SERIOUS, "column_guessed",
                    "'%s' is of a busy hour or a peak, but counts as all the traffic of its row's "
                    "time, so loss may be far too low; export totals, or take it all the same with "
                    "--map traffic.value=COLUMN.",
                    peak);
    }
}

/* Where each column is a site, one that sums them is none. */
static void keep_sites(Columns *columns, Verdict *verdicts) {
    for (guint i = 0; i < columns->values->len; i++) {
        verdicts[i].is_kept = !columns_value(columns, i)->is_found || columns->values->len == 1 ||
                              !name_is_total(header_of(columns, i));
    }
    drop_unkept(columns, verdicts);
}

static bool tell_of_rest(const Columns *columns, const RowLength *length, bool had_numbers,
                         Notices *notices, GError **error) {
    Tally rest = {0};
    for (size_t i = 0; i < columns->header->count; i++) {
        if (columns->header->cells[i][0] != '\0' && !columns_use(columns, i) &&
            !row_length_uses(length, i)) {
            tally_add(&rest, columns->header->cells[i]);
        }
    }
    g_autofree char *names = tally_describe(&rest, "column", "columns");
    if (had_numbers && columns->values->len == 0) {
        return error_set(error, ERROR_INPUT,
                         "no traffic among its %s, since ratios, signal levels and ids are none; "
                         "--map traffic.value=COLUMN takes one all the same",
                         names);
    }
    if (rest.count > 0 && !columns->are_values_mapped) {
        notices_add(notices, SEVERITY_NOTE, "column_ignored",
                    "passed over %s as no traffic; --map traffic.value=COLUMN takes one.", names);
    }
    return true;
}

bool metric_columns_choose(ChoiceInput input, Columns *columns, const char **wide_metric,
                           Metrics *unused, GError **error) {
    const char *named = input.settings->wide_metric;
    g_autofree Verdict *verdicts = g_new0(Verdict, columns->values->len);
    for (guint i = 0; i < columns->values->len; i++) {
        if (!look_up(input, named != NULL ? named : header_of(columns, i),
                     columns_value(columns, i), &verdicts[i], unused, error)) {
            return false;
        }
        verdicts[i].is_known =
            table_first(input.table)->count > 0 && (verdicts[i].is_known || named != NULL);
    }
    const Company company = judge_company(columns, verdicts);
    keep_numbers(input, columns, verdicts);
    const bool has_numbers = columns->values->len > 0;
    if (has_numbers &&
        !wide_detect(input.db, input.settings, columns, wide_metric, input.notices, error)) {
        return false;
    }
    if (*wide_metric != NULL) {
        keep_sites(columns, verdicts);
    } else if (keep_traffic(input, columns, verdicts, company, unused, error)) {
        warn_of_peaks(columns, verdicts, input.notices);
    } else {
        return false;
    }
    return tell_of_rest(columns, &input.conventions->length, has_numbers, input.notices, error);
}
