#include "ingest/traffic/metrics.h"

#include "ingest/layout/wide.h"
#include "ingest/limits.h"
#include "ingest/rows/fields.h"
#include "ingest/traffic/interval.h"

#include <string.h>

typedef struct {
    Load *load;
    TrafficPlan *plan;
    GString *guesses;
} Planner;

static const char *header_of(const Load *load, size_t index) {
    return load->columns.header->cells[columns_value(&load->columns, index)->index];
}

/* A declaration wins, then the header's unit, then the unit that the cells show. */
static bool describe_metric(const Load *load, const char *header, const Unit *shown,
                            Metric *metric) {
    const bool is_in_header = metric_from_header(header, metric);
    const int declared = metrics_find(load->settings->metrics, metric->name);
    if (declared >= 0) {
        const Metric *given = metrics_at(load->settings->metrics, (guint)declared);
        metric->kind = given->kind;
        g_free(metric->unit);
        metric->unit = g_strdup(given->unit);
    }
    const bool is_declared = is_in_header || declared >= 0;
    if (metric->unit[0] == '\0' && shown != NULL) {
        metric->kind = is_declared ? metric->kind : unit_kind(shown);
        g_free(metric->unit);
        metric->unit = g_strdup(shown->name);
    }
    return is_declared;
}

/* Fills in the column at `index`, and gives the metric as the database now has it. */
static bool register_metric(Planner *planner, size_t index, const char *header, const Unit *shown,
                            Metric *metric, GError **error) {
    const Load *load = planner->load;
    TrafficColumn *column = &planner->plan->columns[index];
    shown = shown != NULL ? shown : table_title_unit(load->table);
    const bool is_declared = describe_metric(load, header, shown, metric);
    if (!db_metric_intern(load->db, metric, is_declared ? load->settings->source : NULL,
                          &column->metric, error)) {
        return false;
    }
    column->name = g_string_chunk_insert(planner->plan->names, metric->name);
    column->is_counter = metric->kind == METRIC_COUNTER;
    /* A count of subscribers may well grow every day. */
    if (!is_declared && !column->is_counter && strcmp(metric->unit, "users") != 0) {
        column->trend = &planner->plan->trends[index];
    }
    if (!is_declared) {
        g_string_append_printf(planner->guesses, "%s%s as a %s%s%s",
                               planner->guesses->len > 0 ? ", " : "", metric->name,
                               metric_kind_name(metric->kind),
                               metric->unit[0] != '\0' ? " in " : "", metric->unit);
    }
    if (load->inspection != NULL) {
        metrics_add(load->inspection->metrics, metric->name, metric->kind, metric->unit);
    }
    return true;
}

/* Cells with a unit of their own are brought to the metric's. Bare numbers must be in it. */
static bool set_unit(const Load *load, size_t index, const Unit *in_header, const Metric *metric,
                     GError **error) {
    ValueColumn *column = columns_value(&load->columns, index);
    const Unit *stated = unit_find(row_cell(table_units(load->table), column->index));
    stated = stated != NULL ? stated : in_header;
    column->unit = unit_find(metric->unit);
    return stated == NULL || stated == column->unit ||
           error_set(error, ERROR_INPUT,
                     "the column '%s' is in %s, but the metric is in %s; say --metric %s=%s:%s",
                     header_of(load, index), stated->name, metric->unit, metric->name,
                     metric_kind_name(unit_kind(stated)), stated->name);
}

static bool plan_metric_column(Planner *planner, size_t index, GError **error) {
    const Load *load = planner->load;
    const TrafficColumn *columns = planner->plan->columns;
    g_auto(Metric) metric = {0};
    if (!register_metric(planner, index, header_of(load, index),
                         columns_value(&load->columns, index)->unit, &metric, error)) {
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
    return set_unit(load, index, NULL, &metric, error);
}

static bool plan_metric_columns(Planner *planner, GError **error) {
    if (planner->plan->count > MOST_METRICS) {
        return error_set(error, ERROR_INPUT,
                         "it has over the limit of %d metrics; choose some with --map "
                         "traffic.value=COLUMN, or say --wide METRIC if each column is a site",
                         MOST_METRICS);
    }
    bool ok = field_name_only_site(planner->load, error);
    for (size_t i = 0; ok && i < planner->plan->count; i++) {
        ok = plan_metric_column(planner, i, error);
    }
    return ok;
}

static bool plan_site_columns(Planner *planner, const char *metric_name, GError **error) {
    const Load *load = planner->load;
    TrafficPlan *plan = planner->plan;
    const Unit *shown = unit_in_brackets(header_of(load, 0));
    for (size_t i = 0; shown == NULL && i < plan->count; i++) {
        shown = columns_value(&load->columns, i)->unit;
    }
    g_auto(Metric) metric = {0};
    bool ok = register_metric(planner, 0, metric_name, shown, &metric, error);
    for (size_t i = 0; ok && i < plan->count; i++) {
        g_autofree char *site = wide_site_name(header_of(load, i));
        plan->columns[i] = plan->columns[0];
        plan->columns[i].site = g_string_chunk_insert(plan->names, site);
        ok = set_unit(load, i, unit_in_brackets(header_of(load, i)), &metric, error);
    }
    if (load->inspection != NULL) {
        load->inspection->is_wide = true;
    }
    return ok;
}

static bool has_only_counters(const TrafficPlan *plan) {
    bool is_so = true;
    for (size_t i = 0; i < plan->count; i++) {
        is_so &= plan->columns[i].is_counter;
    }
    return is_so;
}

bool traffic_plan_make(Load *load, TrafficPlan *plan, GError **error) {
    const size_t count = load->columns.values->len;
    *plan = (TrafficPlan){.count = count,
                          .columns = g_new0(TrafficColumn, count),
                          .trends = g_new0(Trend, count),
                          .names = g_string_chunk_new(1024)};
    g_autoptr(GString) guesses = g_string_new(NULL);
    Planner planner = {load, plan, guesses};
    const char *wide_metric = NULL;
    if (!wide_detect(load, &wide_metric, error) ||
        !(wide_metric != NULL ? plan_site_columns(&planner, wide_metric, error)
                              : plan_metric_columns(&planner, error))) {
        return false;
    }
    if (guesses->len > 0) {
        notices_add(load->notices, SEVERITY_NOTE, "metric_guessed",
                    "read %s; --metric NAME=KIND:UNIT changes that.", guesses->str);
    }
    return has_only_counters(plan) || interval_find(load, &plan->interval, error);
}

void traffic_plan_clear(TrafficPlan *plan) {
    g_clear_pointer(&plan->columns, g_free);
    g_clear_pointer(&plan->trends, g_free);
    g_clear_pointer(&plan->names, g_string_chunk_free);
}

void traffic_plan_warn_of_counters(const Load *load, const TrafficPlan *plan) {
    for (size_t i = 0; i < plan->count; i++) {
        if (!trend_is_cumulative(&plan->trends[i])) {
            continue;
        }
        const char *name = plan->columns[i].name;
        notices_add(load->notices, SEVERITY_SERIOUS, "looks_cumulative",
                    "%s keeps rising like a running total, which would make its loss far too "
                    "large; say --metric %s=counter, or its true kind.",
                    name, name);
        if (load->inspection != NULL) {
            g_array_index(load->inspection->metrics, Metric, i).kind = METRIC_COUNTER;
        }
    }
}
