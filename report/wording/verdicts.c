#include "report/wording/verdicts.h"

#include "core/text.h"
#include "core/week.h"
#include "report/format/phrases.h"
#include "report/wording/foresight.h"
#include "report/wording/wording.h"

/* With very many gaps any flaw is significant, but within this the figures hardly feel it. */
#define SLIGHT_DEPARTURE 0.1
/* A law whose curve strays further than this from the data describes them poorly. */
#define POOR_FIT 0.1

bool verdict_gaps_matter(const Figures *figures) {
    const Exponentiality *result = &figures->exponential;
    return result->test.verdict == VERDICT_REJECTED &&
           !(fabs(result->cv - 1) < SLIGHT_DEPARTURE &&
             fabs(result->weibull_shape - 1) < SLIGHT_DEPARTURE);
}

char *verdict_exponential(const Figures *figures) {
    if (figures->exponential.test.verdict == VERDICT_TOO_FEW) {
        return g_strdup("There are too few failures to test whether they come at random.");
    }
    if (!verdict_gaps_matter(figures)) {
        return g_strdup("Failures come at random, or nearly enough for the model.");
    }
    if (figures->exponential.cv <= 1) {
        return g_strdup("Failures come more regularly than at random. Look for scheduled work or "
                        "restarts among the tickets, and mark them as planned.");
    }
    return g_strdup(figures->kind == SCOPE_SITE
                        ? "Failures come in clusters. Look for one fault behind each cluster."
                        : "Failures come in clusters. Size crews and spares for the worst days, "
                          "and not by the MTBF.");
}

char *verdict_trend(const Figures *figures) {
    const Test *test = &figures->trend.test;
    if (test->verdict != VERDICT_REJECTED) {
        return g_strdup(test->verdict == VERDICT_TOO_FEW
                            ? "There are too few failures to look for a trend."
                            : "The failure rate shows no trend within the window.");
    }
    return g_strdup_printf(
        "Failures are getting %s frequent. Plan with the forecast, which follows the recent rate; "
        "for an MTBF and an outlook at that rate, start the window later with --from.",
        test->statistic > 0 ? "more" : "less");
}

char *verdict_repair(const Figures *figures) {
    const RepairTimes *repair = &figures->repair;
    if (repair->best == LAW_NONE || isnan(repair->median_hours)) {
        return g_strdup("Too few repairs of different lengths have ended to describe their times.");
    }
    static const char *const LAWS[LAW_COUNT] = {"", "an exponential", "a lognormal", "a Weibull"};
    GString *text = g_string_new(NULL);
    g_string_append_printf(text, "Half of all repairs take up to %s",
                           phrase_hours(repair->median_hours).text);
    if (!isnan(repair->p90_hours)) {
        g_string_append_printf(text, " and a tenth over %s", phrase_hours(repair->p90_hours).text);
    }
    g_string_append(text, ". Set repair targets by that, and not by the MTTR.");
    const bool is_poor = repair->best_distance > POOR_FIT + 1 / sqrt((double)repair->n);
    if (figures->kind != SCOPE_SITE) {
        g_string_append_printf(text,
                               is_poor ? " Even the best fit, %s law, is poor, so simulate repairs "
                                         "from `outscore export outages`."
                                       : " To simulate repairs, use %s law.",
                               LAWS[repair->best]);
    }
    return g_string_free(text, FALSE);
}

char *verdict_periodicity(const Metric *metric, const Periodicity *periodicity) {
    if (periodicity->test.verdict == VERDICT_TOO_FEW) {
        return g_strdup_printf("There are too few days of %s to test for a pattern.", metric->name);
    }
    if (periodicity->test.verdict == VERDICT_CONSISTENT) {
        return g_strdup_printf(
            "No daily or weekly pattern shows in %s. Rank sites by their average loss, and don't "
            "quote what a single outage lost.",
            metric->name);
    }
    const char *cycle = periodicity->period_hours == HOURS_PER_WEEK ? "weekly" : "daily";
    if (isnan(periodicity->strength)) {
        return g_strdup_printf("A %s pattern shows in %s, as the model assumes.", cycle,
                               metric->name);
    }
    return g_strdup_printf(
        "A %s pattern explains %.0f%% of the variation in %s, so it is periodic as "
        "the model assumes.",
        cycle, floor(100 * periodicity->strength), metric->name);
}

char *verdict_homogeneity(const NetworkChecks *checks) {
    if (checks->homogeneity.verdict != VERDICT_REJECTED) {
        return g_strdup(
            checks->homogeneity.verdict == VERDICT_TOO_FEW
                ? "There are too few sites or failures to compare the sites' rates."
                : "The sites' failure counts differ no more than luck would make them.");
    }
    return g_strdup_printf(
        "Sites differ in failure rate, typically by %.0f%%. To plan for one site, use its outlook "
        "and not the network's MTBF.",
        100 * checks->rate_cv);
}

char *verdict_load(const NetworkChecks *checks) {
    const Test *test = &checks->load.test;
    if (test->verdict != VERDICT_REJECTED) {
        return g_strdup(
            test->verdict == VERDICT_TOO_FEW
                ? "There are too few failures with known traffic to relate them to load."
                : "Failures are no likelier at high load, as the model assumes.");
    }
    return g_strdup(test->statistic > 0
                        ? "Failures are likelier at high load, so the average loss and the savings "
                          "are too low. Quote the amount lost instead, and look for overload."
                        : "Failures are likelier at low load, so the average loss and the savings "
                          "are too high. Quote the amount lost instead, and look for night work "
                          "that is not marked as planned.");
}

double verdict_repeats_cost(const Result *result, const Figures *figures) {
    const int lead = result->summary.lead_metric;
    return repeats_excess_share(&figures->repeats) *
           (lead >= 0 ? figures->metrics[lead].repeats_lost : figures->repeats.downtime_hours);
}

static int compare_costliest_first(gconstpointer left, gconstpointer right, gpointer result) {
    const double a = fmax(0, verdict_repeats_cost(result, (*(const Score *const *)left)->fit));
    const double b = fmax(0, verdict_repeats_cost(result, (*(const Score *const *)right)->fit));
    return (a < b) - (a > b);
}

GPtrArray *verdict_repeating_sites(const Result *result) {
    GPtrArray *sites = g_ptr_array_new();
    for (guint i = 0; i < result->sites->len; i++) {
        if (result_site(result, i)->fit->repeats.test.verdict == VERDICT_REJECTED) {
            g_ptr_array_add(sites, (gpointer)result_site(result, i));
        }
    }
    g_ptr_array_sort_with_data(sites, compare_costliest_first, (gpointer)result);
    return sites;
}

static void append_repeats(GString *text, const Result *result) {
    const Figures *network = result->network.fit;
    const Repeats *repeats = &network->repeats;
    const double hours = repeats_excess_share(repeats) * repeats->downtime_hours;
    g_string_append_printf(text,
                           "%s failures came within a day of the same site's last repair, where "
                           "chance and storms explain %s. The rest cost %s of downtime",
                           number_count(repeats->count).text,
                           number_count(llround(repeats->by_chance)).text,
                           phrase_hours(hours).text);
    if (hours > 0) {
        g_autofree char *share = phrase_rough_percent(hours / network->reliability.downtime_hours);
        g_string_append_printf(text, " (%s of all)", share);
    }
    if (result_lead(result) != NULL && !isnan(verdict_repeats_cost(result, network))) {
        g_autofree char *cost = wording_cost(result, verdict_repeats_cost(result, network));
        g_string_append_printf(text, " and %s", cost);
    }
    g_string_append(text, ". ");
}

static void append_storms(GString *text, const Result *result) {
    const guint days = result->calendar.major_days;
    if (days > 0) {
        g_string_append_printf(text,
                               " On %s major %s many sites failed together: there, look for what "
                               "they share, such as power or backhaul.",
                               number_count(days).text, text_plural(days, "day", "days"));
    }
}

char *verdict_repeats(const Result *result) {
    const Verdict verdict = result->network.fit->repeats.test.verdict;
    if (verdict == VERDICT_TOO_FEW) {
        return g_strdup("Too few sites have failed twice to tell whether repairs last.");
    }
    g_autoptr(GPtrArray) sites = verdict_repeating_sites(result);
    Tally tally = {0};
    for (guint i = 0; i < sites->len; i++) {
        tally_add(&tally, ((const Score *)g_ptr_array_index(sites, i))->fit->name);
    }
    GString *text = g_string_new(NULL);
    if (verdict == VERDICT_REJECTED) {
        append_repeats(text, result);
    }
    if (tally.count > 0) {
        g_autofree char *names = tally_describe(&tally, "site", "sites");
        g_string_append_printf(
            text, "Repairs don't last at %s: find the fault behind the repeats there.", names);
    } else {
        g_string_append(text,
                        verdict == VERDICT_REJECTED
                            ? "No site stands out, so review how repairs are checked before "
                              "a ticket is closed."
                            : "Failures within a day of a repair are about as common as chance "
                              "and storms explain.");
    }
    append_storms(text, result);
    return g_string_free(text, FALSE);
}

/* Takes over the sentence. */
static void note_if(Notices *notices, bool is_due, const char *code, char *sentence) {
    if (is_due) {
        notices_add(notices, SEVERITY_NOTE, code, "%s", sentence);
    }
    g_free(sentence);
}

void verdicts_add_notes(const Result *result, Notices *notices) {
    const Figures *network = result->network.fit;
    const NetworkChecks *checks = &result->checks;
    note_if(notices, verdict_gaps_matter(network), "not_exponential", verdict_exponential(network));
    note_if(notices, network->trend.test.verdict == VERDICT_REJECTED, "trend",
            verdict_trend(network));
    note_if(notices, checks->homogeneity.verdict == VERDICT_REJECTED, "unlike_sites",
            verdict_homogeneity(checks));
    note_if(notices, checks->load.test.verdict == VERDICT_REJECTED, "load_dependent",
            verdict_load(checks));
    for (guint i = 0; i < result->metrics->len; i++) {
        const Periodicity *periodicity = &network->metrics[i].periodicity;
        note_if(notices, periodicity->test.verdict == VERDICT_CONSISTENT, "not_periodic",
                verdict_periodicity(metrics_at(result->metrics, i), periodicity));
    }
    g_autoptr(GPtrArray) repeating = verdict_repeating_sites(result);
    note_if(notices, network->repeats.test.verdict == VERDICT_REJECTED || repeating->len > 0,
            "repeats", verdict_repeats(result));
    char *freaks = foresight_freaks(result);
    note_if(notices, freaks != NULL, "freak_outages", freaks);
    note_if(notices, !backtests_have_held(&checks->backtests), "backtest_missed",
            foresight_record(result));
}
