#include "ingest/traffic/metrics.h"

#include "core/measure.h"
#include "core/text.h"
#include "ingest/layout/wide.h"
#include "ingest/limits.h"
#include "ingest/traffic/interval.h"

#include <string.h>

typedef struct {
    const FilePlan *plan;
    Intake *intake;
    FileMetrics *metrics;
    GString *guesses;
    size_t guess_count;
    bool has_traffic;
} Registrar;

static const char *header_of(const FilePlan *plan, size_t index) {
    return plan->columns.header->cells[columns_value(&plan->columns, index)->index];
}

/* A declaration wins, then the header's unit, then the unit that the cells show. */
static bool describe_metric(const FilePlan *plan, const char *header, const Unit *shown,
                            bool is_mapped, Metric *metric) {
    if (!metric_declared_in(header, plan->settings->metrics, metric)) {
        metric_clear(metric);
        *metric = metric_guess(header, shown, is_mapped);
        return false;
    }
    if (metric->unit[0] == '\0' && shown != NULL) {
        g_free(metric->unit);
        metric->unit = g_strdup(shown->name);
    }
    return true;
}

static void note_guess(Registrar *registrar, const Metric *metric) {
    enum { MOST_LISTED = 12 };
    if (registrar->guess_count++ < MOST_LISTED) {
        g_string_append_printf(
            registrar->guesses, "%s%s as %s%s%s%s", registrar->guesses->len > 0 ? ", " : "",
            metric->name, metric_kind_is_traffic(metric->kind) ? "a " : "",
            metric_kind_name(metric->kind), metric->unit[0] != '\0' ? " in " : "", metric->unit);
    } else if (registrar->guess_count == MOST_LISTED + 1) {
        g_string_append(registrar->guesses, ", ...");
    }
}

/* Fills in the column at `index`, and gives the metric as the database now has it. */
static bool register_metric(Registrar *registrar, size_t index, const char *header,
                            const Unit *shown, Metric *metric, GError **error) {
    const FilePlan *plan = registrar->plan;
    TrafficColumn *column = &registrar->metrics->columns[index];
    const bool is_mapped =
        !columns_value(&plan->columns, index)->is_found && plan->wide_metric == NULL;
    shown = shown != NULL ? shown : plan->title_unit;
    const bool is_declared = describe_metric(plan, header, shown, is_mapped, metric);
    if (!db_metric_intern(registrar->intake->db, metric, index,
                          is_declared ? plan->settings->source : NULL, &column->metric, error)) {
        return false;
    }
    const bool is_traffic = metric_kind_is_traffic(metric->kind);
    registrar->has_traffic |= is_traffic;
    column->name = g_string_chunk_insert(registrar->metrics->names, metric->name);
    column->is_counter = metric->kind == METRIC_COUNTER;
    column->is_spare = !is_traffic || (!is_declared && !is_mapped && plan->wide_metric == NULL &&
                                       registrar->metrics->count > 1 &&
                                       meaning_of(header, shown).measure == MEASURE_THROUGHPUT);
    /* A count of subscribers may well grow every day. */
    if (!is_declared && is_traffic && !column->is_counter && strcmp(metric->unit, "users") != 0) {
        column->climbs = &registrar->metrics->climbs[index];
    }
    if (!is_declared) {
        note_guess(registrar, metric);
    }
    if (registrar->intake->inspection != NULL) {
        metrics_add(registrar->intake->inspection->metrics, metric->name, metric->kind,
                    metric->unit);
    }
    return true;
}

/* Cells with a unit of their own are brought to the metric's. Bare numbers must be in it. */
static bool set_unit(Registrar *registrar, size_t index, const Unit *in_header,
                     const Metric *metric, GError **error) {
    const FilePlan *plan = registrar->plan;
    ValueColumn *column = &registrar->metrics->columns[index].value;
    column->index = columns_value(&plan->columns, index)->index;
    const Unit *stated = unit_find(row_cell(plan->units, column->index));
    stated = stated != NULL ? stated : in_header;
    column->unit = unit_find(metric->unit);
    return stated == NULL || stated == column->unit || !metric_kind_is_traffic(metric->kind) ||
           error_set(error, ERROR_INPUT,
                     "the column '%s' is in %s, but the metric is in %s; say --metric %s=%s:%s",
                     header_of(plan, index), stated->name, metric->unit, metric->name,
                     metric_kind_name(unit_kind(stated)), stated->name);
}

static bool register_metric_column(Registrar *registrar, size_t index, GError **error) {
    const FilePlan *plan = registrar->plan;
    const TrafficColumn *columns = registrar->metrics->columns;
    g_auto(Metric) metric = {0};
    if (!register_metric(registrar, index, header_of(plan, index),
                         columns_value(&plan->columns, index)->unit, &metric, error)) {
        return false;
    }
    for (size_t i = 0; i < index; i++) {
        if (columns[i].metric == columns[index].metric) {
            return error_set(error, ERROR_INPUT,
                             "two columns would both be the metric %s; rename one, or choose "
                             "with --map traffic.value=COLUMN",
                             metric.name);
        }
    }
    return set_unit(registrar, index, NULL, &metric, error);
}

static bool register_metric_columns(Registrar *registrar, GError **error) {
    if (registrar->metrics->count > MOST_METRICS) {
        return error_set(error, ERROR_INPUT,
                         "it has over the limit of %d metrics; choose some with --map "
                         "traffic.value=COLUMN, or say --wide METRIC if each column is a site",
                         MOST_METRICS);
    }
    bool ok = true;
    for (size_t i = 0; ok && i < registrar->metrics->count; i++) {
        ok = register_metric_column(registrar, i, error);
    }
    return ok;
}

static bool register_site_columns(Registrar *registrar, const char *metric_name, GError **error) {
    const FilePlan *plan = registrar->plan;
    FileMetrics *metrics = registrar->metrics;
    const Unit *shown = unit_in_brackets(header_of(plan, 0));
    for (size_t i = 0; shown == NULL && i < metrics->count; i++) {
        shown = columns_value(&plan->columns, i)->unit;
    }
    g_auto(Metric) metric = {0};
    bool ok = register_metric(registrar, 0, metric_name, shown, &metric, error);
    for (size_t i = 0; ok && i < metrics->count; i++) {
        g_autofree char *site = wide_site_name(header_of(plan, i));
        metrics->columns[i] = metrics->columns[0];
        metrics->columns[i].site = g_string_chunk_insert(metrics->names, site);
        ok = set_unit(registrar, i, unit_in_brackets(header_of(plan, i)), &metric, error);
    }

    return ok;
}

static bool register_unused(const FilePlan *plan, const Row *first, Db *db, GError **error) {
    const Columns *columns = &plan->columns;
    bool ok = true;
    for (guint i = 0; ok && i < plan->unused_metrics->len; i++) {
        const char *name = metrics_at(plan->unused_metrics, i)->name;
        const bool is_declared = metrics_find(plan->settings->metrics, name) >= 0;
        g_auto(Metric) metric = {g_strdup(name), METRIC_UNUSED, g_strdup("")};
        MetricId id = 0;
        ok = db_metric_intern(db, &metric, columns->values->len,
                              is_declared ? plan->settings->source : NULL, &id, error);
    }
    for (size_t i = 0; ok && !columns->are_values_mapped && i < columns->header->count; i++) {
        g_autofree char *name = text_slug(columns->header->cells[i]);
        /* An empty column is passed over too, and may be traffic on other nights. */
        ok = columns_use(columns, i) ||
             (cell_is_empty(row_cell(first, i)) &&
              meaning_of(name, NULL).measure <= MEASURE_UNKNOWN) ||
             db_metric_retire(db, name, error);
    }
    return ok;
}

static bool has_only_counters(const FileMetrics *metrics) {
    bool is_so = true;
    for (size_t i = 0; i < metrics->count; i++) {
        is_so &= metrics->columns[i].is_counter;
    }
    return is_so;
}

bool file_metrics_make(const FilePlan *plan, Rows *rows, Intake *intake, FileMetrics *metrics,
                       GError **error) {
    const size_t count = plan->columns.values->len;
    *metrics = (FileMetrics){.count = count,
                             .columns = g_new0(TrafficColumn, count),
                             .climbs = g_new0(Climbs, count),
                             .names = g_string_chunk_new(1024)};
    g_autoptr(GString) guesses = g_string_new(NULL);
    Registrar registrar = {plan, intake, metrics, guesses, 0, false};
    const char *wide_metric = plan->wide_metric;
    if (!(wide_metric != NULL ? register_site_columns(&registrar, wide_metric, error)
                              : register_metric_columns(&registrar, error)) ||
        !register_unused(plan, table_first(rows->table), intake->db, error)) {
        return false;
    }
    if (!registrar.has_traffic) {
        notices_add(intake->notices, SEVERITY_NOTE, "column_ignored",
                    "has no traffic, and tells only when cells were in service.");
    }
    if (guesses->len > 0) {
        notices_add(intake->notices, SEVERITY_NOTE, "metric_guessed",
                    "read %s; --metric NAME=KIND:UNIT changes that.", guesses->str);
    }
    return has_only_counters(metrics) ||
           interval_find(&rows->fields, intake->notices, rows->table, &metrics->interval, error);
}

void file_metrics_clear(FileMetrics *metrics) {
    g_clear_pointer(&metrics->columns, g_free);
    g_clear_pointer(&metrics->climbs, g_free);
    g_clear_pointer(&metrics->names, g_string_chunk_free);
}

void file_metrics_warn_of_counters(const FileMetrics *metrics, Intake *intake) {
    for (size_t i = 0; i < metrics->count; i++) {
        if (!climbs_are_usual(&metrics->climbs[i])) {
            continue;
        }
        const char *name = metrics->columns[i].name;
        notices_add(intake->notices, SEVERITY_SERIOUS, "looks_cumulative",
                    "%s keeps rising like a running total, which would make its loss far too "
                    "large; say --metric %s=counter, or its true kind.",
                    name, name);
        if (intake->inspection != NULL) {
            g_array_index(intake->inspection->metrics, Metric, i).kind = METRIC_COUNTER;
        }
    }
}
