#include "report/result.h"

#include "db/figures.h"
#include "db/imports.h"
#include "db/sites.h"
#include "report/scoring.h"
#include "report/verdicts.h"

#include <string.h>

static void clear_score(gpointer data) {
    Score *score = data;
    g_free(score->metrics);
    g_free(score->groups);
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
                             g_new(MetricScore, result->metrics->len), NULL};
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
        if (i == 0 || rows[i].name != rows[i - 1].name) {
            g_ptr_array_add(result->group_names, (gpointer)rows[i].name);
        }
    }
    g_autoptr(GHashTable) scores = g_hash_table_new(g_int64_hash, g_int64_equal);
    for (guint i = 0; i < result->sites->len; i++) {
        Score *score = &g_array_index(result->sites, Score, i);
        score->groups = g_new0(const char *, result->group_names->len);
        g_hash_table_insert(scores, (gpointer)&score->fit->site, score);
    }
    for (guint i = 0, column = 0; i < groups->len; i++) {
        column += i > 0 && rows[i].name != rows[i - 1].name;
        const Score *score = g_hash_table_lookup(scores, &rows[i].site);
        if (score != NULL) {
            score->groups[column] = rows[i].value;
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

Result *result_build(Db *db, GError **error) {
    g_autoptr(Result) result = g_new(Result, 1);
    *result = (Result){.metrics = metrics_new(),
                       .warnings = notices_new(),
                       .group_names = g_ptr_array_new(),
                       .sites = g_array_new(FALSE, FALSE, sizeof(Score)),
                       .figures = figures_array_new(),
                       .breakdowns = g_array_new(FALSE, FALSE, sizeof(Score)),
                       .texts = g_string_chunk_new(4096)};
    g_array_set_clear_func(result->sites, clear_score);
    g_array_set_clear_func(result->breakdowns, clear_score);
    g_autoptr(Transaction) transaction = db_begin_read(db, error);
    if (transaction == NULL || !read_fit(db, result, error) || !read_scores(db, result, error) ||
        !read_groups(db, result, error) || !scoring_run(db, result, error)) {
        return NULL;
    }
    /* The sort is stable, so ties stay in the order of their names. */
    g_array_sort_with_data(result->sites, compare_worst_first, result);
    g_array_sort_with_data(result->breakdowns, compare_worst_first, result);
    verdicts_add_notes(result, result->warnings);
    return g_steal_pointer(&result);
}
