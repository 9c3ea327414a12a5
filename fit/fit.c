#include "fit/fit.h"

#include "core/memory.h"
#include "core/numerics.h"
#include "db/contract.h"
#include "db/figures.h"
#include "db/fits.h"
#include "db/previous.h"
#include "fit/input/omissions.h"
#include "fit/outages/resolution.h"
#include "fit/outlook/ahead.h"
#include "fit/outlook/backtest.h"
#include "fit/outlook/repeats.h"
#include "fit/scopes/pooled.h"
#include "fit/scopes/verdicts.h"
#include "fit/site_pass.h"
#include "fit/window/previous.h"
#include "fit/window/sources.h"
#include "fit/witness/record.h"
#include "fit/witness/warnings.h"

/* So many tickets find the clocks' offset as well as all would. */
enum { CLOCK_TRIALS = 3000, FEWEST_CLOCK_TRIALS = 2 };

static Coverage coverage_of(const Inventory *inventory) {
    const GArray *starts = inventory->tickets.row_starts;
    const Instant first = starts->len > 0 ? g_array_index(starts, Instant, 0) : INSTANT_FOREVER;
    return (Coverage){(const Instant *)starts->data, starts->len,
                      (Span){first, inventory->tickets.end}, inventory->traffic_reach};
}

static SiteRules rules_of(const Inventory *inventory, const FitSettings *settings,
                          const Periods *periods, const Rulings *rulings) {
    const GArray *starts = inventory->tickets.ticket_starts;
    const ScopeRules scope = {
        .metric_count = inventory->metrics->len,
        .resolution = resolution_detect((const Instant *)starts->data, starts->len, settings->zone),
        .detail_columns = inventory->detail_columns,
        .has_tickets = inventory->imports.has_kind[KIND_TICKETS],
        .arrivals_end = periods->arrivals_end,
        .common_maintenance = &inventory->common_maintenance};
    const TestimonyRules testimony = {
        .zone = settings->zone,
        .merge_gap = settings->merge_gap,
        .window = periods->window,
        .range = span_clip(periods->witness_range, inventory->traffic_reach),
        .traffic_start = inventory->traffic_reach.start,
        .metrics = inventory->metrics,
        .lead_metric = inventory->lead_metric,
        .common_maintenance = &inventory->common_maintenance,
        .clock_trials = MAX(FEWEST_CLOCK_TRIALS, CLOCK_TRIALS / MAX(1, inventory->sites->len)),
        .counts_unticketed = settings->counts_unticketed};
    return (SiteRules){.zone = settings->zone,
                       .merge_gap = settings->merge_gap,
                       .periods = *periods,
                       .metrics = inventory->metrics,
                       .lead_metric = inventory->lead_metric,
                       .traffic_end = inventory->traffic_reach.end,
                       .scope = scope,
                       .testimony = testimony,
                       .rulings = rulings};
}

static FitSummary summary_of(const Inventory *inventory, const FitSettings *settings, Span window) {
    FitSummary summary = {.window = window,
                          .merge_gap = settings->merge_gap,
                          .horizon = settings->horizon,
                          .lead_metric = inventory->lead_metric,
                          .last_import = inventory->imports.last,
                          .tickets = inventory->tickets.stored};
    g_strlcpy(summary.timezone, zone_name(settings->zone), sizeof summary.timezone);
    return summary;
}

typedef struct {
    Task task;
    const Population *population;
    const SiteRules *rules;
    Backtests backtests;
} BacktestTask;

static void run_backtests(Task *base) {
    BacktestTask *task = (BacktestTask *)base;
    task->backtests =
        backtests_run(task->population, task->rules->periods.backtests, task->rules->lead_metric);
}

/* `figures` holds the sites'. This completes them, and adds those of all other scopes. */
static bool fit_network(const ScoredSites *scored, const SiteRules *rules, WorkQueue *queue,
                        GArray *figures, NetworkChecks *checks, GError **error) {
    memory_give_back();
    const Periods *periods = &rules->periods;
    const SiteRecord *records = (const SiteRecord *)scored->records->data;
    const guint count = scored->records->len;
    const Population population = {
        records, count, parts_from_array(scored->outages, periods->window, count), &scored->sets};
    g_autofree Dispersion *dispersions = g_new0(Dispersion, scored->sets.all->len);
    LoadDependence load;
    if (!pooled_estimate(&population, rules->scope, queue, figures, dispersions, &load, error)) {
        return false;
    }
    BacktestTask trials = {{.run = run_backtests}, &population, rules, {.count = 0}};
    work_queue_give(queue, &trials.task);
    verdicts_settle(figures, rules->metrics->len);
    Figures *of_sites = (Figures *)figures->data;
    const Pool pool =
        ahead_estimate(&population, periods->arrivals_end, span_length(periods->ahead),
                       rules->metrics->len, of_sites, of_sites + count);
    repeats_estimate(&population, rules->metrics->len, of_sites, of_sites + count);
    (void)work_queue_take(queue);
    *checks = (NetworkChecks){pool.homogeneity, pool.rate_cv, load, dispersions[0].bursts,
                              trials.backtests};
    return true;
}

static bool can_compare_previous(const Inventory *inventory, const ScoredSites *scored,
                                 const Periods *periods, const Zone *zone) {
    return headline_exists(&scored->previous) && !sources_begin_late(inventory->sources, periods) &&
           previous_is_covered(coverage_of(inventory), scored->carried_starts, periods->previous,
                               zone) &&
           !previous_lacks_sites(scored->records);
}

/* A measured depth, or an outage with no ticket, is known only once all sites were heard. So where
 * those are to count, the sites are heard before they are fitted. */
static bool hear_first(Db *db, const Inventory *inventory, const FitSettings *settings,
                       WorkQueue *queue, SiteRules *rules, Rulings *rulings, GError **error) {
    if (!db_measuring_sources_read(db, rulings->sources, error)) {
        return false;
    }
    if (span_length(inventory->traffic_reach) == 0 ||
        (!settings->counts_unticketed && g_hash_table_size(rulings->sources) == 0)) {
        return true;
    }
    SiteRules of_hearing = *rules;
    of_hearing.is_hearing_only = true;
    g_auto(SitePass) pass = {.figures = NULL};
    if (!site_pass_run(db, inventory, &of_hearing, queue, settings->progress, &pass, error)) {
        return false;
    }
    hearing_rule(&pass.hearing, rulings);
    rules->scope.has_tickets |=
        settings->counts_unticketed && pass.hearing.summary.telling_sites > 0;
    return true;
}

static bool fit_inventory(Db *db, const Inventory *inventory, const FitSettings *settings,
                          GError **error) {
    g_autoptr(Notices) warnings = notices_new();
    const Coverage coverage = coverage_of(inventory);
    Periods periods;
    if (!periods_choose(coverage, settings, db_path(db), &periods, warnings, error)) {
        return false;
    }
    sources_warn_of_quiet(inventory->sources, coverage, &periods, settings, warnings);
    FitSummary summary = summary_of(inventory, settings, periods.window);
    if (!omissions_warn_of_files(db, periods.window, &summary.rejected_rows, warnings, error)) {
        return false;
    }

    g_auto(Rulings) rulings = rulings_new();
    SiteRules rules = rules_of(inventory, settings, &periods, &rulings);
    g_autoptr(WorkQueue) queue = work_queue_new(settings->threads);
    g_auto(SitePass) pass = {.figures = NULL};
    const ScoredSites *scored = &pass.scored;
    NetworkChecks checks;
    if (!hear_first(db, inventory, settings, queue, &rules, &rulings, error) ||
        !site_pass_run(db, inventory, &rules, queue, settings->progress, &pass, error) ||
        !fit_network(scored, &rules, queue, pass.figures, &checks, error)) {
        return false;
    }
    findings_tell(&scored->findings, scored->records->len, warnings);
    hearing_warn(&pass.hearing, scored->findings.network, inventory->imports.has_kind[KIND_TICKETS],
                 warnings);
    omissions_warn_of_kinds(inventory, rules.scope.has_tickets, warnings);

    /* The previous period's outages with no ticket were not looked for. */
    const bool has_previous = g_hash_table_size(rulings.outages) == 0 &&
                              can_compare_previous(inventory, scored, &periods, settings->zone);
    return db_fit_write(db, &summary, inventory->metrics, warnings, error) &&
           db_figures_write(db, pass.figures, inventory->metrics, error) &&
           db_checks_write(db, &checks, error) && hearing_store(db, &pass.hearing, error) &&
           db_unexposed_write(db, ALL_SITES, inventory->common_maintenance.set, periods.window,
                              error) &&
           (!has_previous || db_previous_write(db, &scored->previous, inventory->metrics, error));
}

bool fit_survey(Db *db, const Inventory *inventory, const FitSettings *settings,
                SiteVisitor *visitor, Notices *warnings, GError **error) {
    numerics_init();
    Periods periods;
    int64_t rejected_rows = 0;
    if (!periods_choose(coverage_of(inventory), settings, db_path(db), &periods, warnings, error) ||
        !omissions_warn_of_files(db, periods.window, &rejected_rows, warnings, error)) {
        return false;
    }
    periods.previous = (Span){0, 0};
    g_auto(Rulings) rulings = rulings_new();
    SiteRules rules = rules_of(inventory, settings, &periods, &rulings);
    rules.visitor = visitor;
    g_autoptr(WorkQueue) queue = work_queue_new(settings->threads);
    g_auto(SitePass) pass = {.figures = NULL};
    if (!hear_first(db, inventory, settings, queue, &rules, &rulings, error) ||
        !site_pass_run(db, inventory, &rules, queue, settings->progress, &pass, error)) {
        return false;
    }
    findings_tell(&pass.scored.findings, pass.scored.records->len, warnings);
    hearing_warn(&pass.hearing, pass.scored.findings.network, true, warnings);
    visitor->conclude(visitor, &pass.hearing);
    return true;
}

bool fit_has_input(Db *db, const FitSettings *settings, bool *has_input, GError **error) {
    ImportSummary imports;
    const bool ok = db_imports_summarise(db, &imports, error);
    *has_input = imports.has_kind[KIND_TICKETS] || imports.has_kind[KIND_TRAFFIC] ||
                 (imports.has_kind[KIND_SITES] && settings->window.start != INSTANT_DAWN &&
                  settings->window.end != INSTANT_FOREVER);
    return ok;
}

bool fit_run(Db *db, const FitSettings *settings, GError **error) {
    numerics_init();
    memory_give_back();
    g_auto(Inventory) inventory = {.sites = NULL};
    g_autoptr(Transaction) transaction = db_begin_write(db, error);
    return transaction != NULL && db_fit_clear(db, error) && db_witness_clear(db, error) &&
           inventory_read(db, periods_earliest(settings), settings->now, &inventory, error) &&
           fit_inventory(db, &inventory, settings, error) && db_commit(transaction, error);
}
