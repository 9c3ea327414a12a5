#include "report/sheets/score_cells.h"

#include "report/format/phrases.h"

static void clear_cell(gpointer cell) {
    g_free(((Cell *)cell)->key);
    g_free(((Cell *)cell)->unit);
}

static GArray *cells_new(void) {
    GArray *cells = g_array_sized_new(FALSE, FALSE, sizeof(Cell), 64);
    g_array_set_clear_func(cells, clear_cell);
    return cells;
}

static void add_text(GArray *cells, const char *prefix, const char *key, const char *text) {
    const Cell cell = {g_strconcat(prefix, prefix[0] != '\0' ? "_" : "", key, NULL), NULL,
                       CELL_TEXT, text != NULL ? text : "", NAN};
    g_array_append_val(cells, cell);
}

static void add(GArray *cells, const char *prefix, const char *key, CellType type, double number) {
    add_text(cells, prefix, key, "");
    g_array_index(cells, Cell, cells->len - 1).type = type;
    g_array_index(cells, Cell, cells->len - 1).number = number;
}

/* Takes over the unit. */
static void add_amount(GArray *cells, const char *prefix, const char *key, double number,
                       char *unit) {
    add(cells, prefix, key, CELL_NUMBER, number);
    g_array_index(cells, Cell, cells->len - 1).unit = unit;
}

static void add_reliability(GArray *cells, const Figures *fit) {
    const Reliability *reliability = &fit->reliability;
    add(cells, "", "exposure_hours", CELL_NUMBER, reliability->exposure_hours);
    add(cells, "", "planned_hours", CELL_NUMBER, reliability->planned_hours);
    add(cells, "", "downtime_hours", CELL_NUMBER, reliability->downtime_hours);
    add(cells, "", "failures", CELL_COUNT, (double)reliability->failures);
    if (!scope_is_of_tickets(fit->kind)) {
        add(cells, "", "repairs", CELL_COUNT, (double)reliability->repairs);
    }
    add(cells, "", "availability", CELL_SHARE, reliability->availability);
    add(cells, "mtbf", "hours", CELL_NUMBER, reliability->mtbf_hours);
    add_amount(cells, "mtbf", "low", reliability->mtbf_low, g_strdup("h"));
    add_amount(cells, "mtbf", "high", reliability->mtbf_high, g_strdup("h"));
    add(cells, "mttr", "hours", CELL_NUMBER, reliability->mttr_hours);
    add_amount(cells, "mttr", "low", fit->mttr.low, g_strdup("h"));
    add_amount(cells, "mttr", "high", fit->mttr.high, g_strdup("h"));
}

static void add_tests(GArray *cells, const Figures *fit) {
    add(cells, "repair", "median_hours", CELL_NUMBER, fit->repair.median_hours);
    add(cells, "repair", "p90_hours", CELL_NUMBER, fit->repair.p90_hours);
    add_text(cells, "exponential", "verdict", VERDICT_NAMES[fit->exponential.test.verdict]);
    add(cells, "exponential", "p", CELL_NUMBER, fit->exponential.test.p);
    add_text(cells, "trend", "verdict", VERDICT_NAMES[fit->trend.test.verdict]);
    add(cells, "trend", "p", CELL_NUMBER, fit->trend.test.p);
    add(cells, "trend", "shape", CELL_NUMBER, fit->trend.shape);
}

static void add_depth(GArray *cells, const Reliability *reliability) {
    add(cells, "", "impaired_hours", CELL_NUMBER, reliability->impaired_hours);
    add(cells, "", "mean_depth", CELL_SHARE, reliability_mean_depth(reliability));
}

static void add_sla(GArray *cells, const Account *account) {
    add(cells, "sla", "exposure_hours", CELL_NUMBER, to_hours(account->exposure));
    add(cells, "sla", "downtime_hours", CELL_NUMBER, account->downtime / HOUR);
    add(cells, "sla", "excused_hours", CELL_NUMBER, account->excused / HOUR);
    add(cells, "sla", "availability", CELL_SHARE, account_availability(account));
}

static void add_service(GArray *cells, const Result *result, const Score *site) {
    const SiteService *service = &site->service;
    add_text(cells, "service", "route", ROUTE_NAMES[service->route]);
    add(cells, "service", "availability", CELL_SHARE, service->availability);
    add_text(cells, "service", "exact", isnan(service->estimate.low) ? "yes" : "no");
    for (guint i = 0; i < result->metrics->len; i++) {
        const Metric *metric = metrics_at(result->metrics, i);
        add_amount(cells, metric->name, "service_loss", score_service_loss(site, i),
                   phrase_rate_unit(metric));
    }
    add(cells, "", "blame_share", CELL_SHARE, service->blame);
    add_text(cells, "", "depends_on", service->depends_on);
    add(cells, "", "dependent_sites", CELL_COUNT, service->dependents);
    add(cells, "", "symptoms", CELL_COUNT, (double)site->own.symptoms);
    add(cells, "own", "downtime_hours", CELL_NUMBER, site->own.downtime_hours);
    add(cells, "own", "mtbf_hours", CELL_NUMBER, own_mtbf(&site->own));
    add(cells, "own", "mttr_hours", CELL_NUMBER, own_mttr(&site->own));
}

GArray *score_cells(const Result *result, const Score *score) {
    const Figures *fit = score->fit;
    GArray *cells = cells_new();
    if (fit->kind == SCOPE_DETAIL) {
        add_text(cells, "", "column", fit->column);
    }
    add_text(cells, "", fit->kind == SCOPE_DETAIL ? "value" : SCOPE_NAMES[fit->kind], fit->name);
    add_reliability(cells, fit);
    for (guint i = 0; i < result->metrics->len; i++) {
        const Metric *metric = metrics_at(result->metrics, i);
        const char *name = metric->name;
        add_amount(cells, name, "mean", score->metrics[i].mean, phrase_rate_unit(metric));
        add_amount(cells, name, "loss", score->metrics[i].loss, phrase_rate_unit(metric));
        add_amount(cells, name, "loss_low", fit->metrics[i].loss.low, phrase_rate_unit(metric));
        add_amount(cells, name, "loss_high", fit->metrics[i].loss.high, phrase_rate_unit(metric));
        add(cells, name, "loss_fraction", CELL_SHARE, score->metrics[i].loss_fraction);
        add_amount(cells, name, "lost", score->metrics[i].lost, phrase_amount_unit(metric));
    }
    add_amount(cells, "", "money_lost", score->money, g_strdup(result->settings->currency));
    add_tests(cells, fit);
    if (fit->kind != SCOPE_SITE) {
        add_depth(cells, &fit->reliability);
        add_sla(cells, &score->sla.whole);
        return cells;
    }
    add(cells, "", "target", CELL_SHARE, score->target);
    add(cells, "", "budget_hours", CELL_NUMBER, score_budget_hours(score));
    add(cells, "outlook", "mtbf_hours", CELL_NUMBER, fit->outlook.mtbf_hours);
    add(cells, "outlook", "mttr_hours", CELL_NUMBER, fit->outlook.mttr_hours);
    add(cells, "outlook", "availability", CELL_SHARE, fit->outlook.availability);
    if (result->service != NULL) {
        add_service(cells, result, score);
    }
    /* The prefix keeps a user's column from taking the name of a figure, now or later. */
    for (guint i = 0; i < result->group_names->len; i++) {
        add_text(cells, "group", g_ptr_array_index(result->group_names, i), score->groups[i]);
    }
    /* Last, so that the released columns keep their places. */
    add_depth(cells, &fit->reliability);
    add(cells, "outlook", "mean_depth", CELL_SHARE, fit->outlook.mean_depth);
    add_sla(cells, &score->sla.whole);
    return cells;
}

GArray *parameter_cells(const Result *result, const Score *score) {
    const Figures *fit = score->fit;
    GArray *cells = cells_new();
    add_text(cells, "", "name", fit->name);
    const Outlook as_full = outlook_as_full_outages(fit->outlook);
    add(cells, "", "mtbf", CELL_NUMBER, as_full.mtbf_hours);
    add(cells, "", "mttr", CELL_NUMBER, as_full.mttr_hours);
    add(cells, "raw", "mtbf", CELL_NUMBER, fit->reliability.mtbf_hours);
    add(cells, "raw", "mttr", CELL_NUMBER, fit->reliability.mttr_hours);
    add(cells, "", "failures", CELL_COUNT, (double)fit->reliability.failures);
    for (guint i = 0; i < result->metrics->len; i++) {
        add(cells, metrics_at(result->metrics, i)->name, "mean", CELL_NUMBER,
            score->metrics[i].mean);
    }
    add(cells, "raw", "depth", CELL_SHARE, reliability_mean_depth(&fit->reliability));
    const Outlook own = outlook_as_full_outages(stake_outlook(&score->stake));
    if (result->has_symptoms && isinf(own.mtbf_hours)) {
        add_text(cells, "own", "mtbf", "none");
    } else {
        add(cells, "own", "mtbf", CELL_NUMBER, result->has_symptoms ? own.mtbf_hours : NAN);
    }
    add(cells, "own", "mttr", CELL_NUMBER, result->has_symptoms ? own.mttr_hours : NAN);
    add(cells, "", "full_share", CELL_SHARE, score->stake.full_share);
    return cells;
}
