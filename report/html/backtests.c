#include "report/html/chart.h"
#include "report/html/parts.h"
#include "report/wording/foresight.h"

enum { MOST_LABELS = 4 };

/* Each backtest has one unit of the x axis, the oldest first. */
static void add_chart(GString *out, const Result *result, Tried kind) {
    const Backtests *backtests = &result->checks.backtests;
    const TrialTally tally = backtests_tally(backtests, kind);
    if (tally.run == 0) {
        return;
    }
    double top = 0;
    for (int i = 0; i < backtests->count; i++) {
        const Trial *trial = &backtests->items[i].trials[kind];
        top = fmax(top, fmax(trial->actual, trial->predicted.interval.high));
    }
    g_autofree char *name = foresight_title(result, kind);
    g_autofree char *title = g_strdup_printf("%s: %d of %d held", name, tally.held, tally.run);
    Chart chart = chart_begin(out, "Earlier forecasts against what came",
                              (ChartAxis){0, backtests->count, false, "Day of the forecast"},
                              chart_axis_up_to(top, title));
    const bool has_years =
        backtests->items[0].span.start - backtests->items[backtests->count - 1].span.start > YEAR;
    Point actual[MOST_BACKTESTS];
    for (int i = 0; i < backtests->count; i++) {
        const Backtest *backtest = &backtests->items[i];
        const Trial *trial = &backtest->trials[kind];
        actual[i] = (Point){backtests->count - i - 0.5, trial->actual};
        if (i % ((backtests->count + MOST_LABELS - 1) / MOST_LABELS) == 0) {
            g_autofree char *day = phrase_day(result->zone, backtest->span.start, has_years);
            chart_tick(&chart, actual[i].x, day, false);
        }
        if (trial_has_run(trial)) {
            g_autofree char *tip = foresight_trial(result, backtest, kind);
            chart_range(&chart, actual[i].x, trial->predicted.interval, trial_has_missed(trial),
                        tip);
        }
    }
    chart_range_legend(&chart, "95% interval", tally.held < tally.run ? "missed" : NULL);
    chart_dots(&chart, actual, (size_t)backtests->count, "what came");
    chart_end(&chart);
}

void part_backtests(GString *out, const Result *result) {
    html_raw(out, "<div class=\"trio\">\n");
    for (Tried kind = 0; kind < TRIED_COUNT; kind++) {
        add_chart(out, result, kind);
    }
    html_raw(out, "</div>\n");
}
