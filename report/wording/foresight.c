#include "report/wording/foresight.h"

#include "core/text.h"
#include "report/format/phrases.h"
#include "report/wording/wording.h"

/* Backtests overlap, so one bad month can cost several. */
#define LEAST_HELD_SHARE 0.75

TrialTally backtests_tally(const Backtests *backtests, Tried kind) {
    TrialTally tally = {0, 0};
    for (int i = 0; i < backtests->count; i++) {
        const Trial *trial = &backtests->items[i].trials[kind];
        tally.run += trial_has_run(trial);
        tally.held += trial_has_run(trial) && !trial_has_missed(trial);
    }
    return tally;
}

/* TRIED_COUNT if none did. */
static Tried first_missed(const Backtest *backtest) {
    Tried kind = 0;
    while (kind < TRIED_COUNT && !trial_has_missed(&backtest->trials[kind])) {
        kind++;
    }
    return kind;
}

bool backtest_has_held(const Backtest *backtest) {
    return first_missed(backtest) == TRIED_COUNT;
}

bool backtests_have_held(const Backtests *backtests) {
    bool have = backtests->count == 0 || backtest_has_held(&backtests->items[0]);
    for (Tried kind = 0; kind < TRIED_COUNT; kind++) {
        const TrialTally tally = backtests_tally(backtests, kind);
        have = have && tally.held >= floor(LEAST_HELD_SHARE * tally.run);
    }
    return have;
}

char *foresight_title(const Result *result, Tried kind) {
    return kind == TRIED_LOST ? wording_cost_title(result)
                              : g_strdup(kind == TRIED_FAILURES ? "Failures" : "Downtime (hours)");
}

static NumberText figure_of(double value, Tried kind) {
    return kind == TRIED_FAILURES ? number_count(llround(value)) : number_rounded(value);
}

char *foresight_trial(const Result *result, const Backtest *backtest, Tried kind) {
    const char *what = kind == TRIED_FAILURES ? "failures" : "hours of downtime";
    const Trial *trial = &backtest->trials[kind];
    g_autofree char *unit =
        kind == TRIED_LOST ? phrase_amount_unit(result_lead(result)) : g_strdup("");
    g_autofree char *day = phrase_day(result->zone, backtest->span.start, true);
    return g_strdup_printf("The forecast of %s said %s to %s %s%s, and there were %s.", day,
                           figure_of(trial->predicted.interval.low, kind).text,
                           figure_of(trial->predicted.interval.high, kind).text, unit,
                           kind == TRIED_LOST ? " lost" : what,
                           figure_of(trial->actual, kind).text);
}

static void append_counts(GString *text, const Backtests *backtests) {
    static const char *const WHAT[TRIED_COUNT] = {" held for failures", " for downtime",
                                                  " for loss"};
    const Tried last = backtests_tally(backtests, TRIED_LOST).run > 0 ? TRIED_LOST : TRIED_DOWNTIME;
    g_string_append_printf(text, "Of %d %s of %s made within the window", backtests->count,
                           text_plural(backtests->count, "forecast", "forecasts"),
                           phrase_period(span_length(backtests->items[0].span)).text);
    for (Tried kind = 0; kind <= last; kind++) {
        g_string_append_printf(text, "%s%d%s", kind < last ? ", " : " and ",
                               backtests_tally(backtests, kind).held, WHAT[kind]);
    }
    g_string_append(text, ".");
}

char *foresight_record(const Result *result) {
    const Backtests *backtests = &result->checks.backtests;
    if (backtests->count == 0) {
        return g_strdup("The earlier part of the window has too few repairs to try out a forecast; "
                        "load a longer history before you rely on one.");
    }
    GString *text = g_string_new(NULL);
    append_counts(text, backtests);
    const Backtest *latest = &backtests->items[0];
    if (!backtest_has_held(latest)) {
        g_autofree char *miss = foresight_trial(result, latest, first_missed(latest));
        g_string_append_printf(text,
                               " %s Find out what changed after that day; if it will last, start "
                               "the window there with --from.",
                               miss);
    } else if (!backtests_have_held(backtests)) {
        g_string_append(text, " Keep a reserve beyond the interval, as large as the worst miss.");
    }
    return g_string_free(text, FALSE);
}

char *foresight_freaks(const Result *result) {
    Tally tally = {0};
    for (guint i = 0; i < result->sites->len; i++) {
        const Figures *site = result_site(result, i)->fit;
        if (!isnan(site->freak.share)) {
            g_autofree char *day = phrase_day(result->zone, site->freak.start, true);
            g_autofree char *name = g_strdup_printf("%s from %s", site->name, day);
            tally_add(&tally, name);
        }
    }
    if (tally.count == 0) {
        return NULL;
    }
    g_autofree char *outages = tally_describe(&tally, "outage", "outages");
    return g_strdup_printf("Far longer than any usual repair: %s. The outlook and the savings cut "
                           "such an outage short, and the measured figures count all of it. Check "
                           "its end time; if that is right, deal with it apart from the ranking.",
                           outages);
}
