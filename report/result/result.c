#include "report/result/result.h"

#include "db/figures.h"
#include "db/provenance.h"
#include "db/readings.h"

const char *const ACTION_NAMES[ACTION_COUNT] = {"halve_repair", "duplicate", "remove_cause"};

static void clear_score(gpointer data) {
    Score *score = data;
    g_free(score->metrics);
    g_free(score->groups);
    g_free(score->sla.months);
    g_free(score->sla.uncounted);
    g_free(score->outages);
    g_free(score->outages_lost);
    g_free(score->stake.metrics);
    g_clear_pointer(&score->downtime, g_array_unref);
}

static void clear_improvement(gpointer improvement) {
    g_free(((Improvement *)improvement)->saved);
}

static void clear_scenario(gpointer scenario) {
    answer_free(((Scenario *)scenario)->answer);
}

Result *result_new(const ReportSettings *settings) {
    Result *result = g_new(Result, 1);
    *result = (Result){.settings = settings,
                       .metrics = metrics_new(),
                       .warnings = notices_new(),
                       .group_names = g_ptr_array_new(),
                       .sites = g_array_new(FALSE, FALSE, sizeof(Score)),
                       .figures = figures_array_new(),
                       .breakdowns = g_array_new(FALSE, FALSE, sizeof(Score)),
                       .costliest.outages = g_array_new(FALSE, FALSE, sizeof(ListedOutage)),
                       .open.outages = g_array_new(FALSE, FALSE, sizeof(ListedOutage)),
                       .contract = contract_new(),
                       .incidents = incident_list_new(),
                       .last_day = last_day_new(),
                       .scenarios = g_array_new(FALSE, FALSE, sizeof(Scenario)),
                       .improvements = g_array_new(FALSE, FALSE, sizeof(Improvement)),
                       .readings = g_array_new(FALSE, FALSE, sizeof(RoleReading)),
                       .files = g_array_new(FALSE, FALSE, sizeof(FileRecord)),
                       .texts = g_string_chunk_new(4096)};
    g_array_set_clear_func(result->sites, clear_score);
    g_array_set_clear_func(result->breakdowns, clear_score);
    g_array_set_clear_func(result->improvements, clear_improvement);
    g_array_set_clear_func(result->scenarios, clear_scenario);
    return result;
}

void result_free(Result *result) {
    if (result != NULL) {
        zone_free(result->zone);
        g_array_unref(result->metrics);
        g_ptr_array_unref(result->warnings);
        g_ptr_array_unref(result->group_names);
        clear_score(&result->network);
        g_array_unref(result->sites);
        g_array_unref(result->breakdowns);
        g_array_unref(result->figures);
        g_free(result->prices);
        g_free(result->headline.metrics);
        g_free(result->previous.metrics);
        g_free(result->without_major_days.metrics);
        g_clear_pointer(&result->calendar.days, g_array_unref);
        g_array_unref(result->costliest.outages);
        g_array_unref(result->open.outages);
        contract_clear(&result->contract);
        g_array_unref(result->incidents.costliest);
        last_day_clear(&result->last_day);
        backhaul_free(result->backhaul);
        service_free(result->service);
        witness_free(result->witness);
        g_array_unref(result->scenarios);
        g_array_unref(result->improvements);
        g_array_unref(result->files);
        g_array_unref(result->readings);
        g_string_chunk_free(result->texts);
        g_free(result);
    }
}

double result_cost(const Result *result, const Score *score) {
    const int lead = result->summary.lead_metric;
    return lead >= 0 ? score->metrics[lead].lost : score->fit->reliability.downtime_hours;
}

guint result_breakdown_end(const Result *result, guint first) {
    const Score *family = result_breakdown(result, first);
    guint end = first;
    while (end < result->breakdowns->len &&
           score_compare_families(result_breakdown(result, end), family) == 0) {
        end++;
    }
    return end;
}

guint result_sites_missing_target(const Result *result) {
    guint count = 0;
    for (guint i = 0; i < result->sites->len; i++) {
        count += score_misses_target(result_site(result, i));
    }
    return count;
}

GPtrArray *result_parties(const Result *result) {
    GPtrArray *parties = g_ptr_array_new();
    g_ptr_array_add(parties, (gpointer)&result->network);
    for (guint i = 0; i < result->breakdowns->len; i++) {
        if (result_breakdown(result, i)->fit->kind == SCOPE_GROUP) {
            g_ptr_array_add(parties, (gpointer)result_breakdown(result, i));
        }
    }
    for (guint i = 0; i < result->sites->len; i++) {
        g_ptr_array_add(parties, (gpointer)result_site(result, i));
    }
    return parties;
}

double *result_new_unknowns(const Result *result) {
    double *figures = g_new(double, result->metrics->len);
    for (guint i = 0; i < result->metrics->len; i++) {
        figures[i] = NAN;
    }
    return figures;
}

double result_money(const Result *result, const double *lost) {
    double money = NAN;
    for (guint i = 0; i < result->metrics->len; i++) {
        add_known(&money, result->prices[i] * lost[i]);
    }
    return money;
}

double result_headline_money(const Result *result, const Headline *headline) {
    double money = NAN;
    for (guint i = 0; i < result->metrics->len; i++) {
        add_known(&money, result->prices[i] * headline->metrics[i].lost);
    }
    return money;
}
