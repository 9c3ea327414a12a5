#include "cli/model/doubts.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>

/* A factor of about a thousand, for a record that sets no bound. */
#define FARTHEST 7.0
/* Repairs have a heavy tail, and a record that has missed it looks both short and sure. With
 * lognormal ones of sigma 1.2, this takes the misses of a lone MTTR from about 8% to 5%. */
#define UNSEEN_TAIL 1.25
#define REPAIRS_TO_SHOW_TAIL 50.0

static double outlook_of(const Figures *fit, Parameter parameter) {
    return parameter == PARAMETER_MTBF ? fit->outlook.mtbf_hours : fit->outlook.mttr_hours;
}

static double record_of(const Figures *fit, Parameter parameter) {
    return parameter == PARAMETER_MTBF ? fit->reliability.mtbf_hours : fit->reliability.mttr_hours;
}

/* Too few repairs for an interval of their own count as exponential ones. NaN with none. */
static Reach reach_of_interval(const Figures *fit, Parameter parameter) {
    const double repairs = (double)fit->reliability.repairs;
    const Interval interval = parameter == PARAMETER_MTBF ? figures_mtbf_interval(fit) : fit->mttr;
    if (parameter == PARAMETER_MTTR && isnan(interval.low) && repairs > 0) {
        return (Reach){log(gsl_cdf_gamma_Qinv(SIGNIFICANCE / 2, repairs, 1 / repairs)),
                       -log(gsl_cdf_gamma_Pinv(SIGNIFICANCE / 2, repairs, 1 / repairs))};
    }
    const double record = record_of(fit, parameter);
    const double stretch = parameter == PARAMETER_MTTR ? UNSEEN_TAIL : 1;
    return (Reach){log(record / interval.low), stretch * log(interval.high / record)};
}

/* A few repairs seldom show the tail that the network's show. Many speak for themselves, so that a
 * freak outage elsewhere leaves a long record alone. */
static Reach reach_of_record(const Result *result, const Figures *fit, Parameter parameter) {
    Reach reach = reach_of_interval(fit, parameter);
    if (parameter == PARAMETER_MTTR && fit->reliability.repairs > 0) {
        const Figures *network = result->network.fit;
        const Reach usual = reach_of_interval(network, parameter);
        const double repairs = (double)fit->reliability.repairs;
        const double scale = sqrt((double)network->reliability.repairs / repairs) *
                             fmin(1, REPAIRS_TO_SHOW_TAIL / repairs);
        reach = (Reach){fmax(reach.down, scale * usual.down), fmax(reach.up, scale * usual.up)};
    }
    return (Reach){fmin(reach.down, FARTHEST), fmin(reach.up, FARTHEST)};
}

/* The squared reach of the sites' true values around the network's. Shrinking leaves the outlooks
 * a spread of unlike^2 / (unlike + noise), which is solved for it. A standard error is added, since
 * a short record can't show that sites are alike. */
static double unlikeness(const Result *result, Parameter parameter) {
    g_autofree double *logs = g_new(double, result->sites->len);
    size_t count = 0;
    for (guint i = 0; i < result->sites->len; i++) {
        logs[count] = log(outlook_of(result_site(result, i)->fit, parameter));
        count += isfinite(logs[count]) ? 1 : 0;
    }
    if (count < 2) {
        return INFINITY;
    }
    const double spread =
        pow(gsl_cdf_ugaussian_Qinv(SIGNIFICANCE / 2), 2) * gsl_stats_variance(logs, 1, count);
    const Reach whole = reach_of_record(result, result->network.fit, parameter);
    const double noise = (double)count * pow(reach_mean(whole), 2);
    const double unlike = (spread + sqrt(spread * (spread + 4 * noise))) / 2;
    return unlike + sqrt(2.0 / (double)(count - 1)) * (unlike + noise);
}

static Reach shrink(Reach record, double unlike) {
    return (Reach){1 / sqrt(pow(record.down, -2) + 1 / unlike),
                   1 / sqrt(pow(record.up, -2) + 1 / unlike)};
}

static Reach take_away(Reach whole, Reach part) {
    return (Reach){sqrt(fmax(0, pow(whole.down, 2) - pow(part.down, 2))),
                   sqrt(fmax(0, pow(whole.up, 2) - pow(part.up, 2)))};
}

/* The reach that the sites' own doubts give the network's parameter. */
static Reach pool(const Result *result, const Doubt *sites, Parameter parameter) {
    Reach sum = {0, 0};
    double total = 0;
    for (guint i = 0; i < result->sites->len; i++) {
        const Outlook *outlook = &result_site(result, i)->fit->outlook;
        const double weight =
            (parameter == PARAMETER_MTBF ? 1 : outlook->mttr_hours) / outlook->mtbf_hours;
        if (weight > 0) {
            sum = reach_both(sum, (Reach){weight * sites[i].own.down, weight * sites[i].own.up});
            total += weight;
        }
    }
    return (Reach){sum.down / total, sum.up / total};
}

/* Its sites are shrunk one by one, which hides what they have in common, so a set's doubt also
 * stretches to its own record. */
static Reach reach_of_set(const Result *result, const Figures *fit, Parameter parameter,
                          double unlike) {
    const Reach reach = shrink(reach_of_record(result, fit, parameter), unlike);
    const double lead = log(record_of(fit, parameter) / outlook_of(fit, parameter));
    return isfinite(lead) ? (Reach){reach.down + fmax(0, -lead), reach.up + fmax(0, lead)} : reach;
}

Doubts doubts_estimate(const Result *result, const Score *set, Parameter parameter) {
    const guint sites = result->sites->len;
    const double unlike = unlikeness(result, parameter);
    Doubts doubts = {g_new0(Doubt, sites + 1), sites + 1, {0, 0}};
    for (guint i = 0; i < sites; i++) {
        doubts.each[i].own =
            shrink(reach_of_record(result, result_site(result, i)->fit, parameter), unlike);
    }
    doubts.common = take_away(reach_of_record(result, result->network.fit, parameter),
                              pool(result, doubts.each, parameter));
    const bool is_network = set == &result->network;
    const Reach reach = reach_of_set(result, set->fit, parameter, is_network ? INFINITY : unlike);
    doubts.each[sites].own = is_network ? take_away(reach, doubts.common) : reach;
    return doubts;
}

static Reach widen(Reach reach, int64_t failures, int64_t own) {
    const double factor = sqrt((double)(failures + 1) / (double)(own + 1));
    return (Reach){fmin(factor * reach.down, FARTHEST), fmin(factor * reach.up, FARTHEST)};
}

void doubts_widen_to_own(Doubts *doubts, const Result *result) {
    const guint sites = result->sites->len;
    int64_t own = 0;
    for (guint i = 0; i < sites; i++) {
        const Score *site = result_site(result, i);
        doubts->each[i].own =
            widen(doubts->each[i].own, site->fit->reliability.failures, site->own.failures);
        own += site->own.failures;
    }
    const int64_t failures = result->network.fit->reliability.failures;
    doubts->each[sites].own = widen(doubts->each[sites].own, failures, own);
    doubts->common = widen(doubts->common, failures, own);
}

guint doubts_count_used(const Doubts *doubts) {
    guint used = 0;
    for (guint i = 0; i < doubts->count; i++) {
        used += doubts->each[i].is_used ? 1 : 0;
    }
    return used;
}

void doubts_forget_use(const Doubts *doubts) {
    for (guint i = 0; i < doubts->count; i++) {
        doubts->each[i].is_used = false;
    }
}
