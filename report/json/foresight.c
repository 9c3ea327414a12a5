#include "report/json/foresight.h"

#include "report/json/insights.h"
#include "report/json/score.h"
#include "report/wording/foresight.h"

static const char *const TRIED_KEYS[TRIED_COUNT] = {"failures", "downtime_hours", "lost"};

static json_t *json_of_backtest(const Result *result, const Backtest *backtest) {
    json_t *object =
        json_pack("{s:o,s:o,s:b}", "from", json_of_time(result, backtest->span.start), "to",
                  json_of_time(result, backtest->span.end), "held", backtest_has_held(backtest));
    for (Tried kind = 0; kind < TRIED_COUNT; kind++) {
        json_t *trial = json_object();
        json_put_prediction(&trial, "predicted", "pi", backtest->trials[kind].predicted);
        json_put(&trial, "actual", json_of_number(backtest->trials[kind].actual));
        json_put(&object, TRIED_KEYS[kind], trial);
    }
    return object;
}

json_t *json_of_backtests(const Result *result) {
    const Backtests *backtests = &result->checks.backtests;
    json_t *all = json_array();
    for (int i = backtests->count; i-- > 0;) {
        json_push(&all, json_of_backtest(result, &backtests->items[i]));
    }
    json_t *held = json_object();
    for (Tried kind = 0; kind < TRIED_COUNT; kind++) {
        const TrialTally tally = backtests_tally(backtests, kind);
        json_put(&held, TRIED_KEYS[kind], tally.run > 0 ? json_integer(tally.held) : json_null());
    }
    return json_pack("{s:o,s:o,s:o}", "backtest",
                     backtests->count > 0 ? json_of_backtest(result, &backtests->items[0])
                                          : json_null(),
                     "backtests", all, "backtests_held", held);
}

json_t *json_of_repeats(const Result *result, const Figures *figures) {
    const Repeats *repeats = &figures->repeats;
    if (isnan(repeats->by_chance)) {
        return json_null();
    }
    json_t *lost = json_object();
    for (guint i = 0; i < result->metrics->len; i++) {
        json_put(&lost, metrics_at(result->metrics, i)->name,
                 json_of_number(figures->metrics[i].repeats_lost));
    }
    json_t *object = json_of_test(&repeats->test);
    json_put(&object, "count", json_integer(repeats->count));
    json_put(&object, "by_chance", json_of_number(repeats->by_chance));
    json_put(&object, "downtime_hours", json_of_number(repeats->downtime_hours));
    json_put(&object, "lost", lost);
    return object;
}

json_t *json_of_freak(const Result *result, Freak freak) {
    return isnan(freak.share) ? json_null()
                              : json_pack("{s:o,s:f}", "start", json_of_time(result, freak.start),
                                          "share", freak.share);
}
