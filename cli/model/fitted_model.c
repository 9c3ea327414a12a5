#include "cli/model/fitted_model.h"

#include "cli/model/intervals.h"
#include "cli/model/subject.h"
#include "cli/model/today.h"
#include "cli/options/values.h"
#include "core/shrinkage/mean_site.h"
#include "core/text.h"
#include "model/blocks/structure.h"

struct FittedModel {
    const Result *result;
    const Model *model;
    const Options *options;
    int metric; /* or -1 */
    Subject subject;
    Fitted common;
    Fitted *sites; /* in the result's order */
    GHashTable *by_name;
    GPtrArray *profiles; /* those that the fitted point to */
    Doubts doubts[FITTED_DOUBTS];
    GPtrArray *named; /* of Fitted: the sites that the diagram names, or else --like */
};

static bool takes_own(const FittedModel *fitted) {
    return model_takes_own(fitted->model) && fitted->result->has_symptoms;
}

static bool choose_metric(FittedModel *fitted, GError **error) {
    const Given name = given_option(fitted->options, "metric");
    const Metrics *metrics = fitted->result->metrics;
    g_autofree char *slug = name.text != NULL ? text_slug(name.text) : NULL;
    fitted->metric =
        slug != NULL ? metrics_find(metrics, slug) : fitted->result->summary.lead_metric;
    if (slug == NULL || fitted->metric >= 0) {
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

static void set_doubts(const FittedModel *fitted, guint index, Fitted *figures) {
    for (guint p = 0; p < FITTED_DOUBTS; p++) {
        figures->doubts[p] = &fitted->doubts[p].each[index];
    }
}

static const Score *score_of(const FittedModel *fitted, const Fitted *site) {
    return result_site(fitted->result, (guint)(site - fitted->sites));
}

static double mean_of(const FittedModel *fitted, const Score *site) {
    return fitted->metric >= 0 ? site->metrics[fitted->metric].mean : NAN;
}

/* The other models turn partial outages into full ones once they know the MTTR. */
static Outlook for_model(const FittedModel *fitted, Outlook outlook) {
    return fitted->model == &MODEL_STRESS ? outlook_as_full_outages(outlook) : outlook;
}

static Outlook outlook_of(const FittedModel *fitted, const Score *site) {
    return for_model(fitted, takes_own(fitted) ? stake_outlook(&site->stake) : site->fit->outlook);
}

static void fit_sites(FittedModel *fitted) {
    for (guint i = 0; i < fitted->result->sites->len; i++) {
        const Score *site = result_site(fitted->result, i);
        const Outlook outlook = outlook_of(fitted, site);
        fitted->sites[i] = (Fitted){.mtbf_hours = outlook.mtbf_hours,
                                    .mttr_hours = outlook.mttr_hours,
                                    .mean = mean_of(fitted, site),
                                    .mean_depth = outlook.mean_depth,
                                    .full_share = site->stake.full_share,
                                    .has_closed = result_share_ahead(fitted->result, site) == 0};
        set_doubts(fitted, i, &fitted->sites[i]);
        g_hash_table_insert(fitted->by_name, text_key(site->fit->name), &fitted->sites[i]);
    }
}

/* As in the fit's outlook, each member counts for as long as it stays in service, unless none does.
 */
static Fitted pool_members(const FittedModel *fitted) {
    const GPtrArray *members = fitted->subject.members;
    bool has_future = false;
    for (guint i = 0; i < members->len; i++) {
        has_future |= result_share_ahead(fitted->result, g_ptr_array_index(members, i)) > 0;
    }
    MeanSite own = {0};
    double traffic = 0;
    double with_traffic = 0;
    for (guint i = 0; i < members->len; i++) {
        const Score *site = g_ptr_array_index(members, i);
        const double weight = has_future ? result_share_ahead(fitted->result, site) : 1;
        const Stake *stake = &site->stake;
        (void)mean_site_add(&own,
                            &(SiteOutlook){.rate = 1 / stake->mtbf_hours,
                                           stake->mttr_hours,
                                           .depth = fmin(1, stake->mean_depth)},
                            weight);
        if (!isnan(mean_of(fitted, site))) {
            traffic += weight * mean_of(fitted, site);
            with_traffic += weight;
        }
    }
    const Outlook outlook = for_model(
        fitted, takes_own(fitted) ? mean_site_outlook(own) : fitted->subject.score->fit->outlook);
    return (Fitted){.mtbf_hours = outlook.mtbf_hours,
                    .mttr_hours = isinf(outlook.mtbf_hours) ? 0 : outlook.mttr_hours,
                    .mean = traffic / with_traffic,
                    .mean_depth = outlook.mean_depth};
}

static void fit_subject(FittedModel *fitted) {
    fitted->common = pool_members(fitted);
    const Score *score = fitted->subject.score;
    const bool is_site = score->fit->kind == SCOPE_SITE;
    set_doubts(fitted,
               is_site ? (guint)(score - result_site(fitted->result, 0))
                       : fitted->result->sites->len,
               &fitted->common);
}

static Fitted *find_site(const FittedModel *fitted, const char *name) {
    g_autofree char *key = name != NULL ? text_key(name) : NULL;
    return key != NULL ? g_hash_table_lookup(fitted->by_name, key) : NULL;
}

/* The model reports a bad expression. */
static void find_named(FittedModel *fitted) {
    const char *paths = options_text(fitted->options, "paths", NULL);
    g_autoptr(Structure) system =
        paths != NULL ? structure_parse_paths(paths, NULL)
                      : structure_parse(options_text(fitted->options, "system", ""), NULL);
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    for (guint i = 0; system != NULL && i < system->parts->len; i++) {
        Fitted *site = find_site(fitted, structure_part(system, i)->name);
        if (site != NULL && g_hash_table_add(seen, site)) {
            g_ptr_array_add(fitted->named, site);
        }
    }
    Fitted *like = find_site(fitted, options_text(fitted->options, "like", NULL));
    if (like != NULL && fitted->named->len == 0) {
        g_ptr_array_add(fitted->named, like);
    }
}

/* The profile over its mean; flat for a site with no traffic. */
static bool read_load(const FittedModel *fitted, Db *db, const Score *site, WeekProfile *load,
                      GError **error) {
    const char *metric = metrics_at(fitted->result->metrics, (guint)fitted->metric)->name;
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
static bool fit_hazard(FittedModel *fitted, Db *db, const Score *const *members, guint count,
                       Fitted *figures, GError **error) {
    if (figures->profile != NULL || !isfinite(figures->mtbf_hours)) {
        return true;
    }
    WeekProfile *sum = g_new0(WeekProfile, 1);
    g_ptr_array_add(fitted->profiles, sum);
    double rates = 0;
    for (guint i = 0; i < count; i++) {
        const double rate = 1 / outlook_of(fitted, members[i]).mtbf_hours;
        WeekProfile load;
        if (!read_load(fitted, db, members[i], &load, error)) {
            return false;
        }
        rates += rate;
        for (int hour = 0; hour < HOURS_PER_WEEK; hour++) {
            sum->hours[hour] += rate * load.hours[hour];
        }
    }
    const double share = fitted->result->checks.load.share;
    figures->profile = sum;
    figures->base = (1 - share) / figures->mtbf_hours;
    figures->slope = share / figures->mtbf_hours / rates;
    return true;
}

static bool fit_site_hazard(FittedModel *fitted, Db *db, Fitted *site, GError **error) {
    const Score *score = site != NULL ? score_of(fitted, site) : NULL;
    return score == NULL || fit_hazard(fitted, db, &score, 1, site, error);
}

static bool has_hazards(const FittedModel *fitted) {
    return fitted->model == &MODEL_STRESS && fitted->metric >= 0 &&
           !isnan(fitted->result->checks.load.share);
}

/* Only the profiles of the sites that are named are read. */
static bool fit_hazards(FittedModel *fitted, Db *db, GError **error) {
    const GPtrArray *members = fitted->subject.members;
    Fitted *like = find_site(fitted, options_text(fitted->options, "like", NULL));
    bool ok = fit_hazard(fitted, db, (const Score *const *)members->pdata, members->len,
                         &fitted->common, error) &&
              fit_site_hazard(fitted, db, like, error);
    for (guint i = 0; ok && i < fitted->named->len; i++) {
        ok = fit_site_hazard(fitted, db, g_ptr_array_index(fitted->named, i), error);
    }
    return ok;
}

FittedModel *fitted_model_new(Db *db, const Result *result, const Model *model,
                              const Options *options, GError **error) {
    g_autoptr(FittedModel) fitted = g_new(FittedModel, 1);
    *fitted = (FittedModel){.result = result,
                            .model = model,
                            .options = options,
                            .sites = g_new0(Fitted, result->sites->len),
                            .by_name = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                            .profiles = g_ptr_array_new_with_free_func(g_free),
                            .named = g_ptr_array_new()};
    if (!choose_metric(fitted, error) || !subject_find(result, options, &fitted->subject, error)) {
        return NULL;
    }
    for (guint p = 0; p < FITTED_DOUBTS; p++) {
        fitted->doubts[p] = doubts_estimate(result, fitted->subject.score, (Parameter)p);
        if (takes_own(fitted)) {
            doubts_widen_to_own(&fitted->doubts[p], result);
        }
    }
    fit_sites(fitted);
    fit_subject(fitted);
    find_named(fitted);
    return !has_hazards(fitted) || fit_hazards(fitted, db, error) ? g_steal_pointer(&fitted) : NULL;
}

void fitted_model_free(FittedModel *fitted) {
    if (fitted != NULL) {
        subject_clear(&fitted->subject);
        g_free(fitted->sites);
        g_hash_table_unref(fitted->by_name);
        g_ptr_array_unref(fitted->profiles);
        g_ptr_array_unref(fitted->named);
        for (guint p = 0; p < FITTED_DOUBTS; p++) {
            g_free(fitted->doubts[p].each);
        }
        g_free(fitted);
    }
}

static void tell_load(const FittedModel *fitted, Notices *notices) {
    const Result *result = fitted->result;
    if (!has_hazards(fitted)) {
        notices_add(
            notices, SEVERITY_NOTE, "fitted_load",
            "the fit can't tell how failures depend on load, so fitted rates are constant.");
        return;
    }
    const LoadDependence *load = &result->checks.load;
    notices_add(notices, SEVERITY_NOTE, "fitted_load",
                "a fitted rate is %.0f%% %s when %s is twice its mean%s. Time 0 is Monday 00:00.",
                100 * fabs(load->share), load->share < 0 ? "lower" : "higher",
                metrics_at(result->metrics, (guint)fitted->metric)->name,
                load->test.verdict == VERDICT_REJECTED ? "" : ", which chance alone could explain");
    if (fitted->metric != result->summary.lead_metric) {
        notices_add(notices, SEVERITY_WARNING, "other_metric",
                    "that dependence was fitted against %s, not against this metric.",
                    result_lead(result)->name);
    }
}

static bool is_chosen(const FittedModel *fitted) {
    return fitted->subject.score != &fitted->result->network;
}

/* NULL unless the model builds a design from devices, and the question is about one site. */
static const Fitted *find_lone(const FittedModel *fitted) {
    if ((fitted->model->command.uses & (FOR_BLOCKS | FOR_REDUNDANCY | FOR_STRESS)) == 0 ||
        fitted->named->len > 1) {
        return NULL;
    }
    return fitted->named->len == 1 ? g_ptr_array_index(fitted->named, 0)
           : is_chosen(fitted)     ? &fitted->common
                                   : NULL;
}

static Fits fits_for(const FittedModel *fitted, const Options *options, bool needs_known_names) {
    /* What --like leaves unknown must not quietly come from the network. */
    const bool has_subject = is_chosen(fitted) || options_find(options, "like") == NULL;
    const bool has_other_mean =
        fitted->model == &MODEL_LOSS &&
        (options_find(options, "mean") != NULL || options_find(options, "components") != NULL);
    const Fitted *lone = find_lone(fitted);
    return (Fits){.subject = has_subject ? &fitted->common : NULL,
                  .by_name = fitted->by_name,
                  .subject_phrase = fitted->subject.phrase,
                  .is_default = !is_chosen(fitted),
                  .needs_known_names = needs_known_names,
                  .lone = lone,
                  .lone_phrase = lone == NULL || lone == &fitted->common
                                     ? fitted->subject.phrase
                                     : score_of(fitted, lone)->fit->name,
                  .metric = fitted->metric >= 0 && !has_other_mean
                                ? metrics_at(fitted->result->metrics, (guint)fitted->metric)
                                : NULL};
}

ModelAnswer *fitted_model_evaluate(const FittedModel *fitted, const Options *options,
                                   ModelContext context, GError **error) {
    const Model *model = fitted->model;
    context.fits = fits_for(fitted, options, context.fits.needs_known_names);
    context.backhaul = fitted->result->backhaul;
    doubts_forget_use(&fitted->doubts[PARAMETER_MTBF]);
    doubts_forget_use(&fitted->doubts[PARAMETER_MTTR]);
    bool has_none = false;
    g_autoptr(ModelAnswer) answer = value_flag(options, "no-intervals", &has_none, error)
                                        ? model_evaluate(model, options, context, error)
                                        : NULL;
    const bool is_fitted = doubts_count_used(&fitted->doubts[PARAMETER_MTBF]) > 0 ||
                           doubts_count_used(&fitted->doubts[PARAMETER_MTTR]) > 0;
    if (answer == NULL ||
        (is_fitted && !has_none &&
         !intervals_add(model, options, context, fitted->doubts, answer, error))) {
        return NULL;
    }
    /* A question that names no site and takes nothing from the fit may be about other things. */
    if (is_fitted || is_chosen(fitted) || fitted->named->len > 0 || model == &MODEL_NETWORK) {
        today_add(model, options, context, answer);
    }
    if (is_fitted && takes_own(fitted)) {
        notices_add(answer->notices, SEVERITY_NOTE, "symptoms",
                    "the sites' outlooks leave out failures upstream and of links%s.",
                    model == &MODEL_NETWORK ? ", which the network adds once"
                                            : "; `model network` adds those");
    }
    if (model == &MODEL_STRESS && options_find(options, "base-rate") == NULL) {
        tell_load(fitted, answer->notices);
    }
    return g_steal_pointer(&answer);
}
