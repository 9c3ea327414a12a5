#include "report/score/build.h"

#include "core/memory.h"
#include "core/text.h"
#include "db/previous.h"
#include "db/provenance.h"
#include "db/readings.h"
#include "db/sites.h"
#include "report/score/calendar.h"
#include "report/score/contract.h"
#include "report/score/improvements.h"
#include "report/score/incidents.h"
#include "report/score/indices.h"
#include "report/score/last_day.h"
#include "report/score/losses.h"
#include "report/score/outage_list.h"
#include "report/score/service.h"
#include "report/score/stored_fit.h"
#include "report/score/targets.h"
#include "report/score/toll.h"
#include "report/score/witness.h"
#include "report/wording/verdicts.h"

/* fmax takes what is unknown for 0. */
static int larger_first(double a, double b) {
    return (fmax(a, 0) < fmax(b, 0)) - (fmax(a, 0) > fmax(b, 0));
}

static int compare_worst_first(gconstpointer left, gconstpointer right, gpointer data) {
    const Score *a = left;
    const Score *b = right;
    const int lead = ((const Result *)data)->summary.lead_metric;
    const int orders[] = {
        score_compare_families(a, b),
        lead < 0 ? 0 : larger_first(a->metrics[lead].loss, b->metrics[lead].loss),
        larger_first(score_unavailability(a), score_unavailability(b)),
        larger_first((double)a->fit->reliability.failures, (double)b->fit->reliability.failures)};
    size_t first = 0;
    while (first + 1 < G_N_ELEMENTS(orders) && orders[first] == 0) {
        first++;
    }
    return orders[first];
}

static Headline make_headline(const Result *result) {
    const Reliability *network = &result->network.fit->reliability;
    const Headline headline = {result->summary.window,
                               network->exposure_hours,
                               network->impaired_hours,
                               network->downtime_hours,
                               network->failures,
                               network->repairs,
                               g_new(HeadlineLoss, result->metrics->len)};
    for (guint i = 0; i < result->metrics->len; i++) {
        headline.metrics[i] =
            (HeadlineLoss){result->network.metrics[i].loss, result->network.metrics[i].lost};
    }
    return headline;
}

static bool read_site_list(Db *db, Result *result, GError **error) {
    g_autoptr(GArray) sites = g_array_new(FALSE, FALSE, sizeof(Site));
    g_autoptr(GStringChunk) names = g_string_chunk_new(4096);
    if (!db_sites_read(db, sites, names, error)) {
        return false;
    }
    g_autoptr(GHashTable) scored = g_hash_table_new(g_int64_hash, g_int64_equal);
    for (guint i = 0; i < result->sites->len; i++) {
        Score *score = &g_array_index(result->sites, Score, i);
        g_hash_table_insert(scored, (gpointer)&score->fit->site, score);
    }
    g_autoptr(SpanSet) services = span_set_new();
    for (guint i = 0; i < sites->len; i++) {
        const Site *site = &g_array_index(sites, Site, i);
        const Span service = span_clip(site->service, result->summary.window);
        Score *score = g_hash_table_lookup(scored, &site->id);
        if (score != NULL) {
            score->in_service = site->service;
            score->users = site->users;
            span_set_add(services, service);
        }
    }
    calendar_count_sites(&result->calendar, services);
    return true;
}

static bool score_all(Db *db, Result *result, GError **error) {
    const guint metrics = result->metrics->len;
    result->calendar = calendar_new(result->summary.window, result->zone, metrics);
    result->previous = headline_new((Span){0, 0}, metrics);
    if (!losses_score(db, result, error) || !read_site_list(db, result, error)) {
        return false;
    }
    result->headline = make_headline(result);
    calendar_mark_major_days(&result->calendar);
    result->without_major_days =
        calendar_without_major_days(&result->calendar, &result->headline, metrics);
    /* The sort is stable, so ties stay in the order of their names. */
    g_array_sort_with_data(result->sites, compare_worst_first, result);
    g_array_sort_with_data(result->breakdowns, compare_worst_first, result);
    return outage_list_finish(&result->costliest, db, result->texts, error) &&
           outage_list_finish(&result->open, db, result->texts, error) &&
           db_previous_read(db, result->metrics, &result->previous, error);
}

Result *build_plain_result(Db *db, const ReportSettings *settings, GError **error) {
    memory_give_back();
    g_autoptr(Result) result = result_new(settings);
    if (!stored_fit_read(db, result, error) || !score_all(db, result, error) ||
        !db_files_read(db, result->files, result->texts, error) ||
        !db_readings_latest(db, result->summary.window.start, result->readings, result->texts,
                            error)) {
        return NULL;
    }
    return g_steal_pointer(&result);
}

static int notes_last(gconstpointer left, gconstpointer right) {
    return ((*(const Notice *const *)left)->severity == SEVERITY_NOTE) -
           ((*(const Notice *const *)right)->severity == SEVERITY_NOTE);
}

Result *build_full_result(Db *db, const ReportSettings *settings, GError **error) {
    g_autoptr(Result) result = build_plain_result(db, settings, error);
    if (result == NULL || !service_prepare(db, result, error) || !witness_read(db, result, error)) {
        return NULL;
    }
    service_score(result);
    result->last_day.span = last_day_span(result);
    if (!contract_score(db, result, error) || !toll_score(db, result, error)) {
        return NULL;
    }
    indices_score(result);
    targets_apply(result);
    incidents_list(result);
    last_day_review(result);
    improvements_rank(result);
    verdicts_add_notes(result, result->warnings);
    g_ptr_array_sort(result->warnings, notes_last);
    return g_steal_pointer(&result);
}

void build_add_scenario(Result *result, Scenario scenario) {
    scenario.name = g_string_chunk_insert(result->texts, scenario.name);
    if (scenario.answer == NULL) {
        g_autofree char *failure = text_printable(scenario.failure);
        scenario.failure = g_string_chunk_insert(result->texts, failure);
        Notices *warnings = result->warnings;
        notices_add(warnings, SEVERITY_WARNING, "model_failed",
                    "The section [%s%s %s] was not evaluated: %s",
                    scenario_is_comparison(&scenario) ? "" : "model ", scenario.model,
                    scenario.name, failure);
        /* The notes stand last. */
        gpointer warning = g_ptr_array_steal_index(warnings, warnings->len - 1);
        guint place = warnings->len;
        while (place > 0 && notices_at(warnings, place - 1)->severity == SEVERITY_NOTE) {
            place--;
        }
        g_ptr_array_insert(warnings, (gint)place, warning);
    }
    g_array_append_val(result->scenarios, scenario);
}
