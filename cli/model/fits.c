#include "cli/model/fits.h"

#include "cli/model/subject.h"
#include "core/text.h"
#include "model/blocks/structure.h"
#include "report/format/phrases.h"
#include "report/score/backhaul.h"

struct FitSet {
    const Result *result;
    const Model *model;
    const Options *options;
    int metric; /* or -1 */
    Subject subject;
    Fitted common;
    Fitted *sites; /* in the result's order */
    GHashTable *by_name;
    GPtrArray *profiles; /* those that the fitted point to */
};

bool fit_set_needs_links(const Model *model, const Options *options) {
    return model == &MODEL_NETWORK && options_find(options, "links") == NULL;
}

static bool choose_metric(FitSet *set, GError **error) {
    const Given name = given_option(set->options, "metric");
    const Metrics *metrics = set->result->metrics;
    g_autofree char *slug = name.text != NULL ? text_slug(name.text) : NULL;
    set->metric = slug != NULL ? metrics_find(metrics, slug) : set->result->summary.lead_metric;
    if (slug == NULL || set->metric >= 0) {
        return true;
    }
    Tally known = {0};
    for (guint i = 0; i < metrics->len; i++) {
        tally_add(&known, metrics_at(metrics, i)->name);
    }
    g_autofree char *names = tally_describe(&known, "metric", "metrics");
    g_autofree char *expected =
        g_strconcat("in the last fit, which has ", known.count > 0 ? names : "no traffic", NULL);
    return given_refuse(name, expected, error);
}

static double mean_of(const FitSet *set, const Score *site) {
    return set->metric >= 0 ? site->metrics[set->metric].mean : NAN;
}

/* Over the stored links, an outlook with its symptoms in it would count them twice. */
static void fit_sites(FitSet *set) {
    const bool is_own = fit_set_needs_links(set->model, set->options);
    for (guint i = 0; i < set->result->sites->len; i++) {
        const Score *site = result_site(set->result, i);
        const Outlook *outlook = &site->fit->outlook;
        set->sites[i] =
            (Fitted){.mtbf_hours = is_own ? site->stake.mtbf_hours : outlook->mtbf_hours,
                     .mttr_hours = is_own ? site->stake.mttr_hours : outlook->mttr_hours,
                     .mean = mean_of(set, site)};
        g_hash_table_insert(set->by_name, text_key(site->fit->name), &set->sites[i]);
    }
}

static void fit_subject(FitSet *set) {
    const GPtrArray *members = set->subject.members;
    const Outlook *outlook = &set->subject.score->fit->outlook;
    double sum = NAN;
    guint known = 0;
    for (guint i = 0; i < members->len; i++) {
        const double mean = mean_of(set, g_ptr_array_index(members, i));
        add_known(&sum, mean);
        known += isnan(mean) ? 0 : 1;
    }
    set->common = (Fitted){.mtbf_hours = outlook->mtbf_hours,
                           .mttr_hours = outlook->mttr_hours,
                           .mean = known > 0 ? sum / known : NAN};
}

/* The profile over its mean; flat for a site with no traffic. */
static bool read_load(const FitSet *set, Db *db, const Score *site, WeekProfile *load,
                      GError **error) {
    const char *metric = metrics_at(set->result->metrics, (guint)set->metric)->name;
    bool is_found = false;
    if (!db_profile_read(db, site->fit->site, metric, load, &is_found, error)) {
        return false;
    }
    const double mean = is_found ? week_profile_mean(load) : 0;
    for (int hour = 0; hour < HOURS_PER_WEEK; hour++) {
        load->hours[hour] = mean > 0 ? load->hours[hour] / mean : 1;
    }
    return true;
}

/* The hazard is rate x (1 - share + share x load). Of several sites, each one's load counts by its
 * rate, as it does in the mean of their hazards. */
static bool fit_hazard(FitSet *set, Db *db, const Score *const *members, guint count,
                       Fitted *fitted, GError **error) {
    if (fitted->profile != NULL || !isfinite(fitted->mtbf_hours)) {
        return true;
    }
    WeekProfile *sum = g_new0(WeekProfile, 1);
    g_ptr_array_add(set->profiles, sum);
    double rates = 0;
    for (guint i = 0; i < count; i++) {
        const double rate = 1 / members[i]->fit->outlook.mtbf_hours;
        WeekProfile load;
        if (!read_load(set, db, members[i], &load, error)) {
            return false;
        }
        rates += rate;
        for (int hour = 0; hour < HOURS_PER_WEEK; hour++) {
            sum->hours[hour] += rate * load.hours[hour];
        }
    }
    const double share = set->result->checks.load.share;
    fitted->profile = sum;
    fitted->base = (1 - share) / fitted->mtbf_hours;
    fitted->slope = share / fitted->mtbf_hours / rates;
    return true;
}

static bool fit_named_hazard(FitSet *set, Db *db, const char *name, GError **error) {
    g_autofree char *key = name != NULL ? text_key(name) : NULL;
    Fitted *fitted = key != NULL ? g_hash_table_lookup(set->by_name, key) : NULL;
    const Score *site =
        fitted != NULL ? result_site(set->result, (guint)(fitted - set->sites)) : NULL;
    return site == NULL || fit_hazard(set, db, &site, 1, fitted, error);
}

static bool has_hazards(const FitSet *set) {
    return set->model == &MODEL_STRESS && set->metric >= 0 &&
           !isnan(set->result->checks.load.share);
}

/* Only the profiles of the sites that are named are read. The model reports a bad expression. */
static bool fit_hazards(FitSet *set, Db *db, GError **error) {
    const char *paths = options_text(set->options, "paths", NULL);
    g_autoptr(Structure) system =
        paths != NULL ? structure_parse_paths(paths, NULL)
                      : structure_parse(options_text(set->options, "system", ""), NULL);
    const GPtrArray *members = set->subject.members;
    bool ok = fit_hazard(set, db, (const Score *const *)members->pdata, members->len, &set->common,
                         error) &&
              fit_named_hazard(set, db, options_text(set->options, "like", NULL), error);
    for (guint i = 0; ok && system != NULL && i < system->parts->len; i++) {
        ok = fit_named_hazard(set, db, structure_part(system, i)->name, error);
    }
    return ok;
}

FitSet *fit_set_new(Db *db, const Result *result, const Model *model, const Options *options,
                    GError **error) {
    g_autoptr(FitSet) set = g_new(FitSet, 1);
    *set = (FitSet){.result = result,
                    .model = model,
                    .options = options,
                    .sites = g_new0(Fitted, result->sites->len),
                    .by_name = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                    .profiles = g_ptr_array_new_with_free_func(g_free)};
    if (!choose_metric(set, error) || !subject_find(result, options, &set->subject, error)) {
        return NULL;
    }
    fit_sites(set);
    fit_subject(set);
    return !has_hazards(set) || fit_hazards(set, db, error) ? g_steal_pointer(&set) : NULL;
}

void fit_set_free(FitSet *set) {
    if (set != NULL) {
        subject_clear(&set->subject);
        g_free(set->sites);
        g_hash_table_unref(set->by_name);
        g_ptr_array_unref(set->profiles);
        g_free(set);
    }
}

static void tell_load(const FitSet *set, Notices *notices) {
    const Result *result = set->result;
    if (!has_hazards(set)) {
        notices_add(
            notices, SEVERITY_NOTE, "fitted_load",
            "the fit can't tell how failures depend on load, so fitted rates are constant.");
        return;
    }
    const LoadDependence *load = &result->checks.load;
    notices_add(notices, SEVERITY_NOTE, "fitted_load",
                "a fitted rate is %.0f%% %s when %s is twice its mean%s. Time 0 is Monday 00:00.",
                100 * fabs(load->share), load->share < 0 ? "lower" : "higher",
                metrics_at(result->metrics, (guint)set->metric)->name,
                load->test.verdict == VERDICT_REJECTED ? "" : ", which chance alone could explain");
    if (set->metric != result->summary.lead_metric) {
        notices_add(notices, SEVERITY_WARNING, "other_metric",
                    "that dependence was fitted against %s, not against this metric.",
                    result_lead(result)->name);
    }
}

static void tell_mean(const FitSet *set, Notices *notices) {
    const Metric *metric = metrics_at(set->result->metrics, (guint)set->metric);
    g_autofree char *unit = phrase_rate_unit(metric);
    notices_add(notices, SEVERITY_NOTE, "fitted_mean", "the mean is that of %s%s%s.", metric->name,
                unit[0] != '\0' ? ", in " : "", unit);
}

ModelAnswer *fit_set_evaluate(const FitSet *set, ModelContext context, GError **error) {
    const Options *options = set->options;
    const bool is_chosen = set->subject.score != &set->result->network;
    /* What --like leaves unknown must not quietly come from the network. */
    const bool has_subject = is_chosen || options_find(options, "like") == NULL;
    context.fits = (Fits){has_subject ? &set->common : NULL, set->by_name, set->subject.phrase,
                          !is_chosen, context.fits.needs_known_names};
    context.backhaul = set->result->backhaul;
    ModelAnswer *answer = model_evaluate(set->model, options, context, error);
    if (answer == NULL) {
        return NULL;
    }
    if (set->model == &MODEL_STRESS && options_find(options, "base-rate") == NULL) {
        tell_load(set, answer->notices);
    }
    if (set->model == &MODEL_LOSS && set->metric >= 0 && options_find(options, "mean") == NULL &&
        options_find(options, "components") == NULL) {
        tell_mean(set, answer->notices);
    }
    return answer;
}
