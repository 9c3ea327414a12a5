#include "report/result/result.h"

#include "core/text.h"
#include "db/figures.h"
#include "db/imports.h"
#include "db/previous.h"
#include "db/provenance.h"
#include "db/sites.h"
#include "report/format/verdicts.h"
#include "report/score/backhaul.h"
#include "report/score/improvements.h"
#include "report/score/scoring.h"
#include "report/score/service.h"
#include "report/score/targets.h"

#include <string.h>

static void clear_score(gpointer data) {
    Score *score = data;
    g_free(score->metrics);
    g_free(score->groups);
    g_free(score->stake.metrics);
    g_clear_pointer(&score->downtime, g_array_unref);
}

static void clear_improvement(gpointer improvement) {
    g_free(((Improvement *)improvement)->saved);
}

static void clear_scenario(gpointer scenario) {
    answer_free(((Scenario *)scenario)->answer);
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
        calendar_clear(&result->calendar);
        outage_list_clear(&result->costliest);
        outage_list_clear(&result->open);
        backhaul_free(result->backhaul);
        service_free(result->service);
        g_array_unref(result->scenarios);
        g_array_unref(result->improvements);
        g_array_unref(result->files);
        g_string_chunk_free(result->texts);
        g_free(result);
    }
}

double score_unavailability(const Score *score) {
    const Reliability *reliability = &score->fit->reliability;
    return isnan(reliability->availability)
               ? NAN
               : reliability->downtime_hours / reliability->exposure_hours;
}

double score_cost(const Result *result, const Score *score) {
    const int lead = result->summary.lead_metric;
    return lead >= 0 ? score->metrics[lead].lost : score->fit->reliability.downtime_hours;
}

static int compare_families(const Figures *a, const Figures *b) {
    return a->kind != b->kind ? (int)a->kind - (int)b->kind : strcmp(a->column, b->column);
}

guint result_breakdown_end(const Result *result, guint first) {
    guint end = first;
    while (end < result->breakdowns->len &&
           compare_families(result_breakdown(result, end)->fit,
                            result_breakdown(result, first)->fit) == 0) {
        end++;
    }
    return end;
}

static bool read_scores(Db *db, Result *result, GError **error) {
    if (!db_figures_read(db, result->metrics, result->figures, result->texts, error) ||
        !db_checks_read(db, &result->checks, error)) {
        return false;
    }
    for (guint i = 0; i < result->figures->len; i++) {
        const Score score = {&g_array_index(result->figures, Figures, i),
                             .metrics = g_new(MetricScore, result->metrics->len)};
        for (guint k = 0; k < result->metrics->len; k++) {
            score.metrics[k] = (MetricScore){NAN, NAN, NAN, NAN};
        }
        if (score.fit->kind == SCOPE_NETWORK) {
            result->network = score;
        } else {
            g_array_append_val(score.fit->kind == SCOPE_SITE ? result->sites : result->breakdowns,
                               score);
        }
    }
    return result->network.fit != NULL ||
           error_set(error, ERROR_DATABASE, "%s: the fit is incomplete; run `outscore fit`",
                     db_path(db));
}

static bool read_groups(Db *db, Result *result, GError **error) {
    g_autoptr(GArray) groups = g_array_new(FALSE, FALSE, sizeof(SiteGroup));
    if (!db_site_groups_read(db, groups, result->texts, error)) {
        return false;
    }
    /* Equal names share one address, and stand together. */
    const SiteGroup *rows = (const SiteGroup *)groups->data;
    for (guint i = 0; i < groups->len; i++) {
        if ((i == 0 || rows[i].name != rows[i - 1].name) &&
            !text_is_one_of(rows[i].name, TARGET_COLUMNS)) {
            g_ptr_array_add(result->group_names, (gpointer)rows[i].name);
        }
    }
    g_autoptr(GHashTable) scores = g_hash_table_new(g_int64_hash, g_int64_equal);
    for (guint i = 0; i < result->sites->len; i++) {
        Score *score = &g_array_index(result->sites, Score, i);
        score->groups = g_new0(const char *, result->group_names->len);
        g_hash_table_insert(scores, (gpointer)&score->fit->site, score);
    }
    for (guint i = 0; i < groups->len; i++) {
        Score *score = g_hash_table_lookup(scores, &rows[i].site);
        guint column = 0;
        if (score != NULL) {
            *(g_ptr_array_find(result->group_names, rows[i].name, &column) ? &score->groups[column]
                                                                           : &score->target_text) =
                rows[i].value;
        }
    }
    return true;
}

/* fmax takes what is unknown for 0. */
static int larger_first(double a, double b) {
    return (fmax(a, 0) < fmax(b, 0)) - (fmax(a, 0) > fmax(b, 0));
}

static int compare_worst_first(gconstpointer left, gconstpointer right, gpointer data) {
    const Score *a = left;
    const Score *b = right;
    const int lead = ((const Result *)data)->summary.lead_metric;
    const int orders[] = {
        compare_families(a->fit, b->fit),
        lead < 0 ? 0 : larger_first(a->metrics[lead].loss, b->metrics[lead].loss),
        larger_first(score_unavailability(a), score_unavailability(b)),
        larger_first((double)a->fit->reliability.failures, (double)b->fit->reliability.failures)};
    size_t first = 0;
    while (first + 1 < G_N_ELEMENTS(orders) && orders[first] == 0) {
        first++;
    }
    return orders[first];
}

static bool read_fit(Db *db, Result *result, GError **error) {
    ImportSummary imports;
    g_autoptr(Notices) stored = notices_new();
    if (!db_fit_read(db, &result->summary, result->metrics, stored, error) ||
        !db_imports_summarise(db, &imports, error)) {
        return false;
    }
    if (imports.last != result->summary.last_import) {
        notices_add(result->warnings, SEVERITY_SERIOUS, "stale_fit",
                    "Files were loaded after the last fit, and these figures leave them out; run "
                    "`outscore fit`.");
    }
    g_ptr_array_extend_and_steal(result->warnings, g_steal_pointer(&stored));
    result->zone = zone_new(result->summary.timezone, error);

    return result->zone != NULL;
}

static Headline make_headline(const Result *result) {
    const Reliability *network = &result->network.fit->reliability;
    const Headline headline = {result->summary.window,  network->exposure_hours,
                               network->downtime_hours, network->failures,
                               network->repairs,        g_new(HeadlineLoss, result->metrics->len)};
    for (guint i = 0; i < result->metrics->len; i++) {
        headline.metrics[i] =
            (HeadlineLoss){result->network.metrics[i].loss, result->network.metrics[i].lost};
    }
    return headline;
}

static bool count_sites_by_day(Db *db, Result *result, GError **error) {
    g_autoptr(GArray) sites = g_array_new(FALSE, FALSE, sizeof(Site));
    g_autoptr(GStringChunk) names = g_string_chunk_new(4096);
    if (!db_sites_read(db, sites, names, error)) {
        return false;
    }
    g_autoptr(GHashTable) scored = g_hash_table_new(g_int64_hash, g_int64_equal);
    for (guint i = 0; i < result->sites->len; i++) {
        g_hash_table_add(scored, (gpointer)&result_site(result, i)->fit->site);
    }
    g_autoptr(GArray) services = g_array_new(FALSE, FALSE, sizeof(Span));
    for (guint i = 0; i < sites->len; i++) {
        const Site *site = &g_array_index(sites, Site, i);
        const Span service = span_clip(site->service, result->summary.window);
        if (span_length(service) > 0 && g_hash_table_contains(scored, &site->id)) {
            g_array_append_val(services, service);
        }
    }
    calendar_count_sites(&result->calendar, services);
    return true;
}

static bool score_all(Db *db, Result *result, GError **error) {
    const guint metrics = result->metrics->len;
    result->calendar = calendar_new(result->summary.window, result->zone, metrics);
    result->costliest = outage_list_new(metrics);
    result->open = outage_list_new(metrics);
    result->previous = headline_new((Span){0, 0}, metrics);
    if (!scoring_run(db, result, error) || !count_sites_by_day(db, result, error)) {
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

Result *result_read(Db *db, const ReportSettings *settings, GError **error) {
    g_autoptr(Result) result = g_new(Result, 1);
    *result = (Result){.settings = settings,
                       .metrics = metrics_new(),
                       .warnings = notices_new(),
                       .group_names = g_ptr_array_new(),
                       .sites = g_array_new(FALSE, FALSE, sizeof(Score)),
                       .figures = figures_array_new(),
                       .breakdowns = g_array_new(FALSE, FALSE, sizeof(Score)),
                       .scenarios = g_array_new(FALSE, FALSE, sizeof(Scenario)),
                       .improvements = g_array_new(FALSE, FALSE, sizeof(Improvement)),
                       .files = g_array_new(FALSE, FALSE, sizeof(FileRecord)),
                       .texts = g_string_chunk_new(4096)};
    g_array_set_clear_func(result->sites, clear_score);
    g_array_set_clear_func(result->breakdowns, clear_score);
    g_array_set_clear_func(result->improvements, clear_improvement);
    g_array_set_clear_func(result->scenarios, clear_scenario);
    if (!read_fit(db, result, error) || !read_scores(db, result, error) ||
        !read_groups(db, result, error) || !score_all(db, result, error) ||
        !db_files_read(db, result->files, result->texts, error)) {
        return NULL;
    }
    return g_steal_pointer(&result);
}

Result *result_build(Db *db, const ReportSettings *settings, GError **error) {
    g_autoptr(Result) result = result_read(db, settings, error);
    if (result == NULL || !service_prepare(db, result, error)) {
        return NULL;
    }
    service_score(result);
    targets_apply(result);
    improvements_rank(result);
    verdicts_add_notes(result, result->warnings);
    return g_steal_pointer(&result);
}

void result_add_scenario(Result *result, Scenario scenario) {
    scenario.name = g_string_chunk_insert(result->texts, scenario.name);
    if (scenario.answer == NULL) {
        g_autofree char *failure = text_printable(scenario.failure);
        scenario.failure = g_string_chunk_insert(result->texts, failure);
        Notices *warnings = result->warnings;
        notices_add(warnings, SEVERITY_WARNING, "model_failed",
                    "The section [model %s %s] was not evaluated: %s", scenario.model,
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
