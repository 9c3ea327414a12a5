#include "report/json/score.h"

#include "report/json/contract.h"

static json_t *json_of_bounds(Interval interval) {
    return json_of_interval(interval.low, interval.high);
}

void json_put_prediction(json_t **object, const char *key, const char *interval_key,
                         Prediction prediction) {
    json_put(object, key, json_of_number(prediction.value));
    json_put(object, interval_key, json_of_bounds(prediction.interval));
}

json_t *json_of_test(const Test *test) {
    return json_pack("{s:I,s:o,s:o,s:s}", "n", (json_int_t)test->n, "statistic",
                     json_of_number(test->statistic), "p", json_of_number(test->p), "verdict",
                     VERDICT_NAMES[test->verdict]);
}

static json_t *json_of_plot(const Figures *fit, PlotKind kind, int metric) {
    json_t *points = json_array();
    for (guint i = 0; i < fit->points->len; i++) {
        const PlotPoint *point = &g_array_index(fit->points, PlotPoint, i);
        if (point->kind == kind && point->metric == metric) {
            json_push(&points,
                      json_pack("[o,o]", json_of_number(point->x), json_of_number(point->y)));
        }
    }
    return points;
}

static json_t *json_of_periodicity(const Figures *fit, guint metric) {
    const Periodicity *periodicity = &fit->metrics[metric].periodicity;
    if (scope_is_of_tickets(fit->kind)) {
        return json_null();
    }
    json_t *object = json_pack("{s:s}", "verdict", PERIODICITY_NAMES[periodicity->test.verdict]);
    json_put(&object, "p", json_of_number(periodicity->test.p));
    json_put(&object, "daily_p", json_of_number(periodicity->daily_p));
    json_put(&object, "weekly_p", json_of_number(periodicity->weekly_p));
    json_put(&object, "period_hours", json_of_number(periodicity->period_hours));
    json_put(&object, "dominant_hours", json_of_number(periodicity->dominant_hours));
    json_put(&object, "strength", json_of_number(periodicity->strength));
    if (fit->kind == SCOPE_NETWORK) {
        json_put(&object, "plot", json_of_plot(fit, PLOT_SPECTRUM, (int)metric));
    }
    return object;
}

static json_t *json_of_metrics(const Result *result, const Score *score) {
    json_t *metrics = json_object();
    for (guint i = 0; i < result->metrics->len; i++) {
        const Metric *metric = metrics_at(result->metrics, i);
        const MetricScore *figures = &score->metrics[i];
        json_t *object = json_object();
        json_put(&object, "kind", json_string(metric_kind_name(metric->kind)));
        json_put(&object, "unit", json_of_text(metric->unit));
        json_put(&object, "mean", json_of_number(figures->mean));
        json_put(&object, "loss", json_of_number(figures->loss));
        json_put(&object, "loss_ci", json_of_bounds(score->fit->metrics[i].loss));
        json_put(&object, "loss_fraction", json_of_number(figures->loss_fraction));
        json_put(&object, "lost", json_of_number(figures->lost));
        json_put(&object, "periodicity", json_of_periodicity(score->fit, i));
        json_put(&metrics, metric->name, object);
    }
    return metrics;
}

static json_t *json_of_tests(const Figures *fit) {
    json_t *exponential = json_of_test(&fit->exponential.test);
    json_put(&exponential, "cv", json_of_number(fit->exponential.cv));
    json_put(&exponential, "weibull_shape", json_of_number(fit->exponential.weibull_shape));
    json_put(&exponential, "plot", json_of_plot(fit, PLOT_GAPS, -1));
    json_t *trend = json_of_test(&fit->trend.test);
    json_put(&trend, "shape", json_of_number(fit->trend.shape));
    return json_pack("{s:o,s:o}", "exponential", exponential, "trend", trend);
}

static json_t *json_of_repair(const Figures *fit) {
    const RepairTimes *repair = &fit->repair;
    json_t *fits = json_object();
    for (RepairLaw law = LAW_EXPONENTIAL; law < LAW_COUNT; law++) {
        const LawFit *one = &repair->laws[law];
        json_put(&fits, LAW_NAMES[law],
                 isnan(one->aic)
                     ? json_null()
                     : json_pack("{s:o,s:o,s:o}", "scale_hours", json_of_number(one->scale),
                                 "shape", json_of_number(one->shape), "aic",
                                 json_of_number(one->aic)));
    }
    json_t *object = json_pack("{s:I,s:I}", "n", (json_int_t)repair->n, "censored",
                               (json_int_t)repair->censored);
    json_put(&object, "median_hours", json_of_number(repair->median_hours));
    json_put(&object, "p90_hours", json_of_number(repair->p90_hours));
    json_put(&object, "p99_hours", json_of_number(repair->p99_hours));
    json_put(&object, "within_5min", json_of_number(repair->quick_share));
    json_put(&object, "fits", fits);
    json_put(&object, "best", json_of_text(LAW_NAMES[repair->best]));
    json_put(&object, "best_distance", json_of_number(repair->best_distance));
    json_put(&object, "plot", json_of_plot(fit, PLOT_REPAIRS, -1));
    return object;
}

static json_t *json_of_target(const Score *score) {
    const double budget = score_budget_hours(score);
    return isnan(score->target)
               ? json_null()
               : json_pack("{s:f,s:o,s:o}", "availability", score->target, "met",
                           json_of_met(budget), "budget_hours", json_of_number(budget));
}

static void put_future(json_t **object, const Result *result, const Figures *fit) {
    json_t *losses = json_object();
    json_t *amounts = json_object();
    for (guint i = 0; i < result->metrics->len; i++) {
        const char *name = metrics_at(result->metrics, i)->name;
        json_t *amount = json_object();
        json_put_prediction(&amount, "lost", "lost_pi", fit->metrics[i].forecast_lost);
        json_put(&amounts, name, amount);
        json_put(&losses, name, json_of_number(fit->metrics[i].outlook_loss));
    }
    json_put(object, "outlook",
             json_pack("{s:o,s:o,s:o,s:o,s:o}", "mtbf_hours",
                       json_of_number(fit->outlook.mtbf_hours), "mttr_hours",
                       json_of_number(fit->outlook.mttr_hours), "mean_depth",
                       json_of_number(fit->outlook.mean_depth), "availability",
                       json_of_number(fit->outlook.availability), "loss", losses));
    json_t *forecast = json_pack("{s:f}", "horizon_hours", to_hours(result->summary.horizon));
    json_put_prediction(&forecast, "failures", "failures_pi", fit->forecast_failures);
    json_put_prediction(&forecast, "downtime_hours", "downtime_pi", fit->forecast_downtime);
    json_put(&forecast, "metrics", amounts);
    json_put(object, "forecast", forecast);
}

json_t *json_of_score(const Result *result, const Score *score) {
    const Figures *fit = score->fit;
    const Reliability *reliability = &fit->reliability;
    const bool is_label = scope_is_of_tickets(fit->kind);
    json_t *object = json_object();
    json_put(&object, "exposure_hours", json_of_number(reliability->exposure_hours));
    json_put(&object, "planned_hours", json_of_number(reliability->planned_hours));
    json_put(&object, "downtime_hours", json_of_number(reliability->downtime_hours));
    json_put(&object, "impaired_hours", json_of_number(reliability->impaired_hours));
    json_put(&object, "mean_depth", json_of_number(reliability_mean_depth(reliability)));
    json_put(&object, "failures", json_integer(reliability->failures));
    /* One repair may end the tickets of several causes, so these counts would not add up. */
    if (!is_label) {
        json_put(&object, "repairs", json_integer(reliability->repairs));
    }
    json_put(&object, "availability", json_of_number(reliability->availability));
    json_put(&object, "mtbf_hours", json_of_number(reliability->mtbf_hours));
    json_put(&object, "mtbf_ci", json_of_interval(reliability->mtbf_low, reliability->mtbf_high));
    if (fit->kind != SCOPE_SITE) {
        json_put(&object, "mtbf_clustered_ci", json_of_bounds(fit->mtbf_clustered));
    }
    json_put(&object, "mttr_hours", json_of_number(reliability->mttr_hours));
    json_put(&object, "mttr_ci", json_of_bounds(fit->mttr));
    json_put(&object, "metrics", json_of_metrics(result, score));
    json_put(&object, "money_lost", json_of_number(score->money));
    json_put(&object, "target", json_of_target(score));
    json_put(&object, "sla", json_of_sla(result, score));
    json_put(&object, "tests", json_of_tests(fit));
    json_put(&object, "repair", json_of_repair(fit));
    if (!is_label) {
        put_future(&object, result, fit);
        json_put(&object, "months", json_of_months(result, score));
    }
    return object;
}
