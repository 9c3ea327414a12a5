#include "report/wording/verdicts.h"

#include "core/week.h"
#include "report/format/phrases.h"

/* With very many gaps any flaw is significant, but within this the figures hardly feel it. */
#define SLIGHT_DEPARTURE 0.1
/* A law whose curve strays further than this from the data describes them poorly. */
#define POOR_FIT 0.1

char *verdict_exponential(const Figures *figures) {
    const Exponentiality *result = &figures->exponential;
    if (result->test.verdict != VERDICT_REJECTED) {
        return g_strdup(
            result->test.verdict == VERDICT_TOO_FEW
                ? "There are too few failures to test whether they come at random."
                : "Failures come at random, with exponential gaps, as the model assumes.");
    }
    const char *meaning =
        "come more regularly than at random, so the MTBF interval and the forecast "
        "are wider than they need be";
    if (fabs(result->cv - 1) < SLIGHT_DEPARTURE &&
        fabs(result->weibull_shape - 1) < SLIGHT_DEPARTURE) {
        meaning = "are not quite random, but by too little to matter for the figures";
    } else if (result->cv > 1) {
        meaning = "come in clusters, so the measured loss stands, but the MTBF is less sure than "
                  "its exact interval says";
    }
    return g_strdup_printf(
        "Failures %s (gaps vary by %.2f times their mean, where chance gives 1).", meaning,
        result->cv);
}

char *verdict_trend(const Figures *figures) {
    const Test *test = &figures->trend.test;
    if (test->verdict != VERDICT_REJECTED) {
        return g_strdup(test->verdict == VERDICT_TOO_FEW
                            ? "There are too few failures to look for a trend."
                            : "The failure rate shows no trend within the window.");
    }
    return g_strdup_printf(
        "Failures are getting %s frequent, so the outlook and the forecast, which "
        "rest on the whole window, are likely too %s.",
        test->statistic > 0 ? "more" : "less", test->statistic > 0 ? "hopeful" : "gloomy");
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
    const bool is_poor = repair->best_distance > POOR_FIT + 1 / sqrt((double)repair->n);
    g_string_append_printf(text, "; %s law fits best%s, and the loss depends only on their mean.",
                           LAWS[repair->best], is_poor ? " but poorly" : "");
    return g_string_free(text, FALSE);
}

char *verdict_periodicity(const Metric *metric, const Periodicity *periodicity) {
    if (periodicity->test.verdict == VERDICT_TOO_FEW) {
        return g_strdup_printf("There are too few days of %s to test for a pattern.", metric->name);
    }
    if (periodicity->test.verdict == VERDICT_CONSISTENT) {
        return g_strdup_printf(
            "No daily or weekly pattern shows in %s, so its average loss stands, "
            "but what a single outage lost is only a rough guess.",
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
        "Sites truly differ in failure rate, typically by %.0f%%, so the network's "
        "MTBF is no guide to one site: use its outlook.",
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
    return g_strdup_printf(
        "Failures are likelier at %s load, so the average loss, the savings and a single site's "
        "forecast of loss are too %s. The amount lost follows the actual outages, and the forecast "
        "for several sites is drawn toward it.",
        test->statistic > 0 ? "high" : "low", test->statistic > 0 ? "low" : "high");
}

bool backtest_has_run(const Backtest *backtest) {
    return !isnan(backtest->failures.predicted.interval.low);
}

static bool has_missed(const Trial *trial) {
    return trial->actual < trial->predicted.interval.low ||
           trial->actual > trial->predicted.interval.high;
}

bool backtest_has_held(const Backtest *backtest) {
    return !has_missed(&backtest->failures) && !has_missed(&backtest->downtime) &&
           !has_missed(&backtest->lost);
}

char *verdict_backtest(const Result *result) {
    const Backtest *backtest = &result->checks.backtest;
    if (!backtest_has_run(backtest)) {
        return g_strdup(
            "The earlier part of the window has too few repairs to try out a forecast.");
    }
    const Trial *trial = &backtest->failures;
    const char *what = "failures";
    g_autofree char *lost = NULL;
    if (!has_missed(trial) && has_missed(&backtest->downtime)) {
        trial = &backtest->downtime;
        what = "hours of downtime";
    } else if (!has_missed(trial) && has_missed(&backtest->lost)) {
        trial = &backtest->lost;
        g_autofree char *unit = phrase_amount_unit(result_lead(result));
        lost = g_strconcat(unit, " lost", NULL);
        what = lost;
    }
    const bool is_count = trial == &backtest->failures;
    const double values[] = {trial->predicted.interval.low, trial->predicted.interval.high,
                             trial->actual};
    NumberText texts[G_N_ELEMENTS(values)];
    for (size_t i = 0; i < G_N_ELEMENTS(values); i++) {
        texts[i] = is_count ? number_count(llround(values[i])) : number_rounded(values[i]);
    }
    return g_strdup_printf(
        "A forecast made on %s would have said %s to %s %s, and there were %s, so "
        "%s.",
        zone_format(result->zone, zone_day_start(result->zone, backtest->cut), TIME_BRIEF).text,
        texts[0].text, texts[1].text, what, texts[2].text,
        backtest_has_held(backtest) ? "the method held" : "treat the forecast with caution");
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
    note_if(notices, network->exponential.test.verdict == VERDICT_REJECTED, "not_exponential",
            verdict_exponential(network));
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
    note_if(notices, !backtest_has_held(&checks->backtest), "backtest_missed",
            verdict_backtest(result));
}
