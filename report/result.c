#include "report/result.h"

#include "db/imports.h"
#include "db/outages.h"
#include "db/sites.h"
#include "model/loss.h"

#include <math.h>

static const MetricScore UNKNOWN = {NAN, NAN, NAN, NAN};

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
        g_string_chunk_free(result->texts);
        g_free(result);
    }
}

double score_unavailability(const Score *score) {
    const Reliability *reliability = &score->reliability;
    return isnan(reliability->availability)
               ? NAN
               : reliability->downtime_hours / reliability->exposure_hours;
}

static double fraction(double loss, double mean) {
    return mean > 0 ? loss / mean : NAN;
}

static MetricScore score_metric(const Result *result, const Score *score,
                                const WeekProfile *profile, const SpanSet *downtime) {
    const double mean = week_profile_mean(profile);
    const double loss = loss_expected(score_unavailability(score), mean);
    double lost = isnan(loss) ? NAN : 0;
    for (guint i = 0; i < downtime->len; i++) {
        lost += week_profile_integrate(profile, result->zone, span_set_at(downtime, i));
    }
    return (MetricScore){mean, loss, fraction(loss, mean), lost};
}

static bool score_site(Db *db, const Result *result, Score *score, GError **error) {
    g_autoptr(SpanSet) downtime = span_set_new();
    if (!db_downtime_read(db, score->site, downtime, error)) {
        return false;
    }
    for (guint i = 0; i < result->metrics->len; i++) {
        WeekProfile profile;
        bool is_found = false;
        if (!db_profile_read(db, score->site, metrics_at(result->metrics, i)->name, &profile,
                             &is_found, error)) {
            return false;
        }
        score->metrics[i] = is_found ? score_metric(result, score, &profile, downtime) : UNKNOWN;
    }
    return true;
}

/* The sum stays NaN until one known term is added. */
static void add_known(double *sum, double term) {
    if (!isnan(term)) {
        *sum = (isnan(*sum) ? 0 : *sum) + term;
    }
}

/* Site by site, because the busy sites and the bad sites may be the same ones. */
static MetricScore sum_sites(const Result *result, guint metric) {
    MetricScore sum = UNKNOWN;
    for (guint i = 0; i < result->sites->len; i++) {
        const Score *site = result_site(result, i);
        const double share = site->reliability.service_hours / result_window_hours(result);
        add_known(&sum.mean, share * site->metrics[metric].mean);
        add_known(&sum.loss, share * site->metrics[metric].loss);
        add_known(&sum.lost, site->metrics[metric].lost);
    }
    sum.loss_fraction = fraction(sum.loss, sum.mean);
    return sum;
}

static bool read_scores(Db *db, Result *result, GError **error) {
    g_autoptr(GArray) fits = g_array_new(FALSE, FALSE, sizeof(SiteFit));
    if (!db_reliability_read(db, fits, result->texts, error)) {
        return false;
    }
    result->network.metrics = g_new(MetricScore, result->metrics->len);
    for (guint i = 0; i < fits->len; i++) {
        const SiteFit *fit = &g_array_index(fits, SiteFit, i);
        if (fit->site == ALL_SITES) {
            result->network.reliability = fit->reliability;
            continue;
        }
        Score score = {fit->site, fit->name, fit->reliability,
                       g_new(MetricScore, result->metrics->len), NULL};
        g_array_append_val(result->sites, score);
        if (!score_site(db, result, &score, error)) {
            return false;
        }
    }
    for (guint i = 0; i < result->metrics->len; i++) {
        result->network.metrics[i] = sum_sites(result, i);
    }
    return true;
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
        g_hash_table_insert(scores, &score->site, score);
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

static int choose_lead_metric(const Metrics *metrics) {
    for (guint i = 0; i < metrics->len; i++) {
        if (metric_is_amount(metrics_at(metrics, i))) {
            return (int)i;
        }
    }
    return metrics->len > 0 ? 0 : -1;
}

/* fmax takes what is unknown for 0. */
static int larger_first(double a, double b) {
    return (fmax(a, 0) < fmax(b, 0)) - (fmax(a, 0) > fmax(b, 0));
}

static int compare_worst_first(gconstpointer left, gconstpointer right, gpointer data) {
    const Score *a = left;
    const Score *b = right;
    const int lead = ((const Result *)data)->lead_metric;
    int order = lead < 0 ? 0 : larger_first(a->metrics[lead].loss, b->metrics[lead].loss);
    order = order != 0 ? order : larger_first(score_unavailability(a), score_unavailability(b));
    return order != 0
               ? order
               : larger_first((double)a->reliability.failures, (double)b->reliability.failures);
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
    result->lead_metric = choose_lead_metric(result->metrics);
    return result->zone != NULL;
}

Result *result_build(Db *db, GError **error) {
    g_autoptr(Result) result = g_new(Result, 1);
    *result = (Result){.metrics = metrics_new(),
                       .warnings = notices_new(),
                       .group_names = g_ptr_array_new(),
                       .sites = g_array_new(FALSE, FALSE, sizeof(Score)),
                       .texts = g_string_chunk_new(4096)};
    g_array_set_clear_func(result->sites, clear_score);
    g_autoptr(Transaction) transaction = db_begin_read(db, error);
    if (transaction == NULL || !read_fit(db, result, error) || !read_scores(db, result, error) ||
        !read_groups(db, result, error)) {
        return NULL;
    }
    /* The sort is stable, so ties stay in the order of their names. */
    g_array_sort_with_data(result->sites, compare_worst_first, result);
    return g_steal_pointer(&result);
}
