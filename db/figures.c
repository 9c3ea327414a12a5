#include "db/figures.h"

#include "db/query.h"

#include <string.h>

#define FIVE "?, ?, ?, ?, ?"
#define TEN FIVE ", " FIVE

/* One list of a table's columns serves both ways: it binds each value, or it reads each. */
typedef struct {
    Query query;
    bool is_reading;
    GStringChunk *texts;
} Transfer;

static void pass_real(Transfer *transfer, double *value) {
    if (transfer->is_reading) {
        *value = column_real(&transfer->query);
    } else {
        bind_real(&transfer->query, *value);
    }
}

static void pass_int(Transfer *transfer, int64_t *value) {
    if (transfer->is_reading) {
        *value = column_int(&transfer->query);
    } else {
        bind_int(&transfer->query, *value);
    }
}

static void pass_text(Transfer *transfer, const char **text) {
    if (transfer->is_reading) {
        *text = g_string_chunk_insert_const(transfer->texts, column_text(&transfer->query));
    } else {
        bind_text(&transfer->query, *text);
    }
}

/* An enum's value as its name. Returns the value. */
static guint pass_name(Transfer *transfer, guint value, const char *const *names, guint count) {
    if (!transfer->is_reading) {
        bind_text(&transfer->query, names[value]);
        return value;
    }
    const char *name = column_text(&transfer->query);
    for (value = count - 1; value > 0 && strcmp(names[value], name) != 0;) {
        value--;
    }
    return value;
}

static int pass_metric(Transfer *transfer, int metric, const Metrics *metrics) {
    if (transfer->is_reading) {
        return metrics_find(metrics, column_text(&transfer->query));
    }
    bind_text(&transfer->query, metric >= 0 ? metrics_at(metrics, (guint)metric)->name : "");
    return metric;
}

static void pass_interval(Transfer *transfer, Interval *interval) {
    pass_real(transfer, &interval->low);
    pass_real(transfer, &interval->high);
}

static void pass_prediction(Transfer *transfer, Prediction *prediction) {
    pass_real(transfer, &prediction->value);
    pass_interval(transfer, &prediction->interval);
}

static void pass_test(Transfer *transfer, Test *test) {
    pass_int(transfer, &test->n);
    pass_real(transfer, &test->statistic);
    pass_real(transfer, &test->p);
    test->verdict = pass_name(transfer, test->verdict, VERDICT_NAMES, VERDICT_COUNT);
}

static void pass_repair(Transfer *transfer, RepairTimes *repair) {
    pass_int(transfer, &repair->n);
    pass_int(transfer, &repair->censored);
    pass_real(transfer, &repair->median_hours);
    pass_real(transfer, &repair->p90_hours);
    pass_real(transfer, &repair->p99_hours);
    pass_real(transfer, &repair->quick_share);
    for (RepairLaw law = LAW_EXPONENTIAL; law < LAW_COUNT; law++) {
        pass_real(transfer, &repair->laws[law].scale);
        pass_real(transfer, &repair->laws[law].shape);
        pass_real(transfer, &repair->laws[law].aic);
    }
    repair->best = pass_name(transfer, repair->best, LAW_NAMES, LAW_COUNT);
    pass_real(transfer, &repair->best_distance);
}

static void pass_figures(Transfer *transfer, int64_t id, Figures *figures) {
    Reliability *reliability = &figures->reliability;
    pass_int(transfer, &id);
    figures->kind = pass_name(transfer, figures->kind, SCOPE_NAMES, SCOPE_COUNT);
    if (transfer->is_reading) {
        figures->site = column_int(&transfer->query);
    } else {
        bind_id(&transfer->query, figures->site);
    }
    pass_text(transfer, &figures->column);
    pass_text(transfer, &figures->name);
    pass_int(transfer, &figures->site_count);
    pass_real(transfer, &reliability->service_hours);
    pass_real(transfer, &reliability->exposure_hours);
    pass_real(transfer, &reliability->planned_hours);
    pass_real(transfer, &reliability->downtime_hours);
    pass_int(transfer, &reliability->failures);
    pass_int(transfer, &reliability->repairs);
    pass_real(transfer, &reliability->availability);
    pass_real(transfer, &reliability->mtbf_hours);
    pass_real(transfer, &reliability->mtbf_low);
    pass_real(transfer, &reliability->mtbf_high);
    pass_interval(transfer, &figures->mtbf_clustered);
    pass_real(transfer, &reliability->mttr_hours);
    pass_interval(transfer, &figures->mttr);
    pass_test(transfer, &figures->exponential.test);
    pass_real(transfer, &figures->exponential.cv);
    pass_real(transfer, &figures->exponential.weibull_shape);
    pass_test(transfer, &figures->trend.test);
    pass_real(transfer, &figures->trend.shape);
    pass_repair(transfer, &figures->repair);
    pass_real(transfer, &figures->outlook.mtbf_hours);
    pass_real(transfer, &figures->outlook.mttr_hours);
    pass_real(transfer, &figures->outlook.availability);
    pass_prediction(transfer, &figures->forecast_failures);
    pass_prediction(transfer, &figures->forecast_downtime);
    pass_real(transfer, &reliability->impaired_hours);
    pass_real(transfer, &figures->outlook.mean_depth);
    pass_test(transfer, &figures->repeats.test);
    pass_int(transfer, &figures->repeats.count);
    pass_real(transfer, &figures->repeats.by_chance);
    pass_real(transfer, &figures->repeats.downtime_hours);
    if (transfer->is_reading || !isnan(figures->freak.share)) {
        pass_int(transfer, &figures->freak.start);
    } else {
        bind_real(&transfer->query, NAN);
    }
    pass_real(transfer, &figures->freak.share);
}

static void pass_metric_figures(Transfer *transfer, MetricFigures *figures) {
    Periodicity *periodicity = &figures->periodicity;
    pass_interval(transfer, &figures->loss);
    pass_int(transfer, &periodicity->test.n);
    pass_real(transfer, &periodicity->test.p);
    periodicity->test.verdict =
        pass_name(transfer, periodicity->test.verdict, PERIODICITY_NAMES, VERDICT_COUNT);
    pass_real(transfer, &periodicity->daily_p);
    pass_real(transfer, &periodicity->weekly_p);
    pass_real(transfer, &periodicity->period_hours);
    pass_real(transfer, &periodicity->dominant_hours);
    pass_real(transfer, &periodicity->strength);
    pass_real(transfer, &figures->outlook_loss);
    pass_prediction(transfer, &figures->forecast_lost);
    pass_real(transfer, &figures->repeats_lost);
}

static void pass_point(Transfer *transfer, PlotPoint *point, const Metrics *metrics) {
    point->kind = pass_name(transfer, point->kind, PLOT_NAMES, PLOT_COUNT);
    point->metric = pass_metric(transfer, point->metric, metrics);
    pass_real(transfer, &point->x);
    pass_real(transfer, &point->y);
}

static bool write_one(Db *db, int64_t id, Figures figures, const Metrics *metrics, GError **error) {
    Transfer transfer = {.query = query_begin(db, "INSERT OR FAIL INTO figures VALUES (" TEN
                                                  ", " TEN ", " TEN ", " TEN ", " TEN ", " TEN
                                                  ", " FIVE ", ?, ?, ?, ?)")};
    pass_figures(&transfer, id, &figures);
    bool ok = query_run(&transfer.query, error);
    for (guint i = 0; ok && i < metrics->len; i++) {
        transfer.query =
            query_begin(db, "INSERT OR FAIL INTO metric_figures VALUES (?, ?, " FIVE ", " TEN ")");
        bind_int(&transfer.query, id);
        bind_text(&transfer.query, metrics_at(metrics, i)->name);
        pass_metric_figures(&transfer, &figures.metrics[i]);
        ok = query_run(&transfer.query, error);
    }
    for (guint i = 0; ok && i < figures.points->len; i++) {
        transfer.query = query_begin(db, "INSERT OR FAIL INTO plots VALUES (" FIVE ")");
        bind_int(&transfer.query, id);
        pass_point(&transfer, &g_array_index(figures.points, PlotPoint, i), metrics);
        ok = query_run(&transfer.query, error);
    }
    return ok;
}

bool db_figures_write(Db *db, const GArray *figures, const Metrics *metrics, GError **error) {
    bool ok = true;
    for (guint i = 0; ok && i < figures->len; i++) {
        ok = write_one(db, i + 1, g_array_index(figures, Figures, i), metrics, error);
    }
    return ok;
}

/* NULL if someone has deleted rows by hand. */
static Figures *read_owner(Transfer *transfer, GArray *figures) {
    const int64_t id = column_int(&transfer->query);
    return id >= 1 && id <= figures->len ? &g_array_index(figures, Figures, id - 1) : NULL;
}

bool db_figures_read(Db *db, const Metrics *metrics, GArray *figures, GStringChunk *texts,
                     GError **error) {
    Transfer transfer = {query_begin(db, "SELECT * FROM figures ORDER BY id"), true, texts};
    while (query_next(&transfer.query)) {
        Figures one = {.site = 0};
        figures_init(&one, metrics->len);
        pass_figures(&transfer, 0, &one);
        g_array_append_val(figures, one);
    }
    if (!query_finish(&transfer.query, error)) {
        return false;
    }
    transfer.query = query_begin(db, "SELECT * FROM metric_figures");
    while (query_next(&transfer.query)) {
        const Figures *owner = read_owner(&transfer, figures);
        const int metric = pass_metric(&transfer, -1, metrics);
        if (owner != NULL && metric >= 0) {
            pass_metric_figures(&transfer, &owner->metrics[metric]);
        }
    }
    if (!query_finish(&transfer.query, error)) {
        return false;
    }
    transfer.query = query_begin(db, "SELECT * FROM plots ORDER BY rowid");
    while (query_next(&transfer.query)) {
        const Figures *owner = read_owner(&transfer, figures);
        PlotPoint point = {.metric = -1};
        pass_point(&transfer, &point, metrics);
        if (owner != NULL) {
            g_array_append_val(owner->points, point);
        }
    }
    return query_finish(&transfer.query, error);
}

static void pass_backtest(Transfer *transfer, Backtest *backtest) {
    pass_int(transfer, &backtest->span.start);
    for (Tried kind = 0; kind < TRIED_COUNT; kind++) {
        pass_prediction(transfer, &backtest->trials[kind].predicted);
        pass_real(transfer, &backtest->trials[kind].actual);
    }
}

static void pass_checks(Transfer *transfer, NetworkChecks *checks) {
    pass_test(transfer, &checks->homogeneity);
    pass_real(transfer, &checks->rate_cv);
    pass_test(transfer, &checks->load.test);
    pass_real(transfer, &checks->load.share);
    pass_real(transfer, &checks->load.base_rate);
    pass_real(transfer, &checks->load.slope);
    pass_real(transfer, &checks->burstiness);
    pass_backtest(transfer, &checks->backtests.items[0]);
}

bool db_checks_write(Db *db, const NetworkChecks *checks, GError **error) {
    NetworkChecks copy = *checks;
    Transfer transfer = {.query = query_begin(db, "INSERT INTO network_checks VALUES (?, " FIVE
                                                  ", " TEN ", " TEN ")")};
    pass_checks(&transfer, &copy);
    bool ok = query_run(&transfer.query, error);
    for (int i = 0; ok && i < copy.backtests.count; i++) {
        transfer.query = query_begin(db, "INSERT INTO backtests VALUES (?, ?, ?, ?, " TEN ")");
        pass_backtest(&transfer, &copy.backtests.items[i]);
        pass_int(&transfer, &copy.backtests.items[i].span.end);
        ok = query_run(&transfer.query, error);
    }
    return ok;
}

bool db_checks_read(Db *db, NetworkChecks *checks, GError **error) {
    Transfer transfer = {query_begin(db, "SELECT * FROM network_checks"), true, NULL};
    if (query_next(&transfer.query)) {
        pass_checks(&transfer, checks);
    }
    if (!query_finish(&transfer.query, error)) {
        return false;
    }
    Backtests *backtests = &checks->backtests;
    backtests->count = 0;
    transfer.query = query_begin(db, "SELECT * FROM backtests ORDER BY from_time DESC");
    while (backtests->count < MOST_BACKTESTS && query_next(&transfer.query)) {
        Backtest *backtest = &backtests->items[backtests->count++];
        pass_backtest(&transfer, backtest);
        pass_int(&transfer, &backtest->span.end);
    }
    return query_finish(&transfer.query, error);
}
