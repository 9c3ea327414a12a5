#include "fit/site_pass.h"

#include "db/fits.h"
#include "db/maintenance.h"
#include "db/outages.h"
#include "fit/contract_store.h"

/* A site with more samples is fitted alone, so that only one such is in memory at a time. */
enum { LARGE_SITE = 1000000 };

typedef struct {
    Task task;
    const SiteRules *rules;
    SiteInput input;
    SiteFit fit;
    bool is_fitted;
    GError *error;
} SiteTask;

static void site_task_free(SiteTask *task) {
    site_fit_clear(&task->fit);
    site_input_clear(&task->input);
    g_clear_error(&task->error);
    g_free(task);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SiteTask, site_task_free)

static void run_site(Task *base) {
    SiteTask *task = (SiteTask *)base;
    task->is_fitted = site_fit_run(&task->input, task->rules, &task->fit, &task->error);
}

/* Tickets that ended before this can't touch the window, the witness or the previous period. */
static Instant first_relevant_end(const SiteRules *rules) {
    const Span previous = rules->periods.previous;
    const Instant start = rules->periods.witness_range.start;
    return (span_length(previous) > 0 ? MIN(previous.start, start) : start) - rules->merge_gap;
}

/* NULL on failure. */
static SiteTask *read_site(SiteReader *reader, const Site *site, const SiteRules *rules,
                           GError **error) {
    g_autoptr(SiteTask) task = g_new(SiteTask, 1);
    *task = (SiteTask){.task = {.run = run_site}, .rules = rules};
    const bool ok = site_input_read(reader, site, first_relevant_end(rules),
                                    rules->periods.witness_range, &task->input, error);
    return ok ? g_steal_pointer(&task) : NULL;
}

/* Fits the site again if too little of its traffic was read, and tells whether its fit stands. */
static bool finish_site(SiteReader *reader, SiteTask *task, GError **error) {
    if (site_fit_wants_more_samples(&task->fit) && task->input.traffic.is_partial) {
        site_fit_clear(&task->fit);
        return site_input_widen(reader, &task->input, error) &&
               site_fit_run(&task->input, task->rules, &task->fit, error);
    }
    if (!task->is_fitted) {
        g_propagate_error(error, g_steal_pointer(&task->error));
    }
    return task->is_fitted;
}

static bool store_site(Db *db, SiteId site, const SiteFit *fit, const Metrics *metrics,
                       GError **error) {
    const History *history = &fit->history;
    bool ok = db_outages_write(db, history->outages, (const SettledTicket *)history->faults->data,
                               (const Piece *)history->pieces->data, error);
    for (guint i = 0; ok && i < metrics->len; i++) {
        const WeekProfile *profile = site_profile_of(&fit->profiles, (int)i);
        ok = profile == NULL ||
             db_profile_write(db, site, metrics_at(metrics, i)->name, profile, error);
    }
    return ok &&
           (!fit->testimony.can_tell || db_sketch_write(db, site, &fit->testimony.sketch, error));
}

static bool keep_site(Db *db, SiteTask *task, SitePass *pass, GError **error) {
    const SiteRules *rules = task->rules;
    SiteFit *fit = &task->fit;
    if (span_length(span_clip(task->input.service, rules->periods.window)) > 0) {
        hearing_add_testimony(&pass->hearing, &task->input, &fit->testimony);
    }
    if (rules->is_hearing_only) {
        return true;
    }
    scored_sites_add(&pass->scored, &task->input, rules->periods.window, fit);
    if (!site_fit_is_scored(fit)) {
        return true;
    }
    if (rules->visitor != NULL) {
        rules->visitor->visit(rules->visitor, task->input.site, fit);
        return true;
    }
    hearing_add_account(&pass->hearing, task->input.site, &fit->testimony,
                        (SiteAccount){fit->rows, &fit->history,
                                      site_profile_of(&fit->profiles, rules->lead_metric),
                                      fit->profiles.cell_shares});
    g_array_append_val(pass->figures, fit->figures);
    fit->figures = (Figures){.metrics = NULL};
    return store_site(db, task->input.site->id, fit, rules->metrics, error) &&
           contract_store_site(db, task->input.site->id, &fit->history, rules->periods.window,
                               error);
}

/* Notes the sites that only some of the files name. */
static bool is_admitted(const Inventory *inventory, const Site *site, Findings *findings) {
    const bool has_list = inventory->imports.has_kind[KIND_SITES];
    if (site->is_listed) {
        return true;
    }
    if (site->has_tickets) {
        if (has_list) {
            tally_add(&findings->tallies[FINDING_UNLISTED], site->name);
        }
        return true;
    }
    if (has_list || inventory->tickets.row_starts->len > 0) {
        tally_add(&findings->tallies[has_list ? FINDING_ONLY_IN_TRAFFIC : FINDING_NEVER_IN_TICKETS],
                  site->name);
    }
    return !has_list;
}

/* Tasks must be taken back even after a failure. */
static bool collect_sites(Db *db, SiteReader *reader, WorkQueue *queue, bool takes_all, bool ok,
                          SitePass *pass, GError **error) {
    while (takes_all || work_queue_is_full(queue)) {
        g_autoptr(SiteTask) task = (SiteTask *)work_queue_take(queue);
        if (task == NULL) {
            break;
        }
        ok = ok && finish_site(reader, task, error) && keep_site(db, task, pass, error);
    }
    return ok;
}

void site_pass_clear(SitePass *pass) {
    hearing_clear(&pass->hearing);
    scored_sites_clear(&pass->scored);
    g_clear_pointer(&pass->figures, g_array_unref);
}

bool site_pass_run(Db *db, const Inventory *inventory, const SiteRules *rules, WorkQueue *queue,
                   Progress progress, SitePass *pass, GError **error) {
    *pass = (SitePass){scored_sites_new(inventory->groups, &rules->periods, rules->metrics->len),
                       .figures = figures_array_new()};
    ScoredSites *scored = &pass->scored;
    g_autoptr(SiteReader) reader = site_reader_new(db, inventory, rules->merge_gap, scored->labels);
    bool ok = hearing_open(db, inventory, &rules->testimony, rules->rulings, &pass->hearing, error);
    for (guint i = 0; ok && i < inventory->sites->len; i++) {
        const Site *site = &g_array_index(inventory->sites, Site, i);
        progress_tell(progress, rules->is_hearing_only ? "checking traffic" : "fitting", i,
                      inventory->sites->len);
        if (!is_admitted(inventory, site, &scored->findings)) {
            continue;
        }
        SiteTask *task = read_site(reader, site, rules, error);
        ok = task != NULL;
        if (ok) {
            const bool is_large = task->input.traffic.sample_count > LARGE_SITE;
            work_queue_give(queue, &task->task);
            ok = collect_sites(db, reader, queue, is_large, ok, pass, error);
        }
    }
    if (!collect_sites(db, reader, queue, true, ok, pass, error)) {
        return false;
    }
    if (pass->hearing.summary.telling_sites + pass->hearing.untelling.count == 0) {
        return error_set(error, ERROR_DATABASE,
                         "%s: no site was in service in the window; check the site list, --from "
                         "and --to",
                         db_path(db));
    }
    scored_sites_finish(scored);
    hearing_conclude(&pass->hearing);
    return db_maintenance_strangers(db, &scored->findings.tallies[FINDING_ONLY_IN_MAINTENANCE],
                                    error);
}
