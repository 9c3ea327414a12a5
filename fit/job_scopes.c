#include "fit/job.h"
#include "fit/scopes/labels.h"
#include "fit/scopes/load_dependence.h"
#include "fit/stats/false_discovery.h"
#include "fit/traffic/periodicity.h"

enum { SPECTRUM_POINTS = 240 };

typedef struct {
    Task task;
    const Job *job;
    SiteSet *set;
    const Clocks *clocks; /* the network's; NULL for a group, which makes its own */
    OutageParts parts;    /* likewise */
    Figures figures;
    GError *error;
} ScopeTask;

static bool test_traffic(ScopeTask *task) {
    g_autoptr(Fourier) fourier = fourier_new();
    const bool is_network = task->figures.kind == SCOPE_NETWORK;
    bool ok = true;
    for (guint i = 0; ok && i < task->job->metrics->len; i++) {
        const PeriodicityRules rules = {NETWORK_WEEKS, is_network ? SPECTRUM_POINTS : 0, (int)i};
        ok = periodicity_test(&task->set->traffic[i], rules, fourier,
                              &task->figures.metrics[i].periodicity, task->figures.points,
                              &task->error);
    }
    return ok;
}

static void run_scope(Task *base) {
    ScopeTask *task = (ScopeTask *)base;
    const Job *job = task->job;
    const GArray *members = task->set->members;
    Scope scope = {.records = job_records(job),
                   .members = (const guint *)members->data,
                   .member_count = members->len,
                   .parts = task->parts,
                   .clocks = task->clocks,
                   .metric_count = job->metrics->len,
                   .resolution = job->resolution,
                   .arrivals_end = job->arrivals_end,
                   .has_tickets = job->imports.has_kind[KIND_TICKETS],
                   .most_points =
                       task->figures.kind == SCOPE_NETWORK ? NETWORK_POINTS : SITE_POINTS};
    g_auto(Clocks) own_clocks = {{0}, {0}};
    g_autoptr(GArray) own_parts = g_array_new(FALSE, FALSE, sizeof(OutagePart));
    if (task->figures.kind == SCOPE_GROUP) {
        own_clocks = clocks_build(scope.records, scope.members, scope.member_count);
        for (guint i = 0; i < members->len; i++) {
            const GArray *parts = scope.records[scope.members[i]].outages;
            g_array_append_vals(own_parts, parts->data, parts->len);
        }
        scope.clocks = &own_clocks;
        scope.parts = (OutageParts){(const OutagePart *)own_parts->data, own_parts->len,
                                    job->summary.window, members->len > 1};
    }
    Dispersion dispersion;
    const bool is_label = task->figures.kind < (ScopeKind)LABEL_KINDS;
    if (scope_estimate(&scope, &task->figures, &dispersion, &task->error) && !is_label &&
        test_traffic(task)) {
        task->set->dispersion = dispersion;
    }
}

static void give_scope(Job *job, ScopeTask model) {
    ScopeTask *task = g_memdup2(&model, sizeof model);
    task->task.run = run_scope;
    task->job = job;
    figures_init(&task->figures, job->metrics->len);
    work_queue_give(job->queue, &task->task);
}

static bool collect_scopes(Job *job, bool ok, GError **error) {
    for (Task *base = NULL; (base = work_queue_take(job->queue)) != NULL;) {
        g_autofree ScopeTask *task = (ScopeTask *)base;
        g_array_append_val(job->figures, task->figures);
        if (ok && task->error != NULL) {
            g_propagate_error(error, g_steal_pointer(&task->error));
            ok = false;
        }
        g_clear_error(&task->error);
    }
    return ok;
}

static void give_sets(Job *job, const Clocks *clocks, OutageParts all) {
    for (guint i = 0; i < job->sets->len; i++) {
        SiteSet *set = g_ptr_array_index(job->sets, i);
        if (set->members->len > 0) {
            const Figures figures = {i == 0 ? SCOPE_NETWORK : SCOPE_GROUP, .column = set->column,
                                     .name = set->name};
            give_scope(job,
                       (ScopeTask){.set = set, .clocks = clocks, .parts = all, .figures = figures});
        }
    }
}

static void give_labels(Job *job, const Clocks *clocks, OutageParts all, const GArray *labels,
                        ScopeKind kind) {
    for (guint i = 0; i < labels->len; i++) {
        const Label *label = &g_array_index(labels, Label, i);
        all.items = (const OutagePart *)label->parts->data;
        all.count = label->parts->len;
        give_scope(job, (ScopeTask){.set = g_ptr_array_index(job->sets, 0),
                                    .clocks = clocks,
                                    .parts = all,
                                    .figures = {kind, .column = "", .name = label->name}});
    }
}

/* Each test is one family over all scopes of a kind. */
static void control_discoveries(Job *job, ScopeKind kind) {
    enum { EXPONENTIAL, TREND, FIRST_METRIC };
    for (guint family = 0; family < FIRST_METRIC + job->metrics->len; family++) {
        g_autoptr(GPtrArray) tests = g_ptr_array_new();
        for (guint i = 0; i < job->figures->len; i++) {
            Figures *figures = job_figures(job, i);
            Test *of_failures = family == TREND ? &figures->trend.test : &figures->exponential.test;
            if (figures->kind == kind) {
                g_ptr_array_add(tests,
                                family < FIRST_METRIC
                                    ? of_failures
                                    : &figures->metrics[family - FIRST_METRIC].periodicity.test);
            }
        }
        false_discovery_control(tests);
    }
}

bool job_fit_scopes(Job *job, OutageParts all, GError **error) {
    const SiteSet *network = g_ptr_array_index(job->sets, 0);
    g_auto(Clocks) clocks = clocks_build(job_records(job), (const guint *)network->members->data,
                                         network->members->len);
    give_sets(job, &clocks, all);
    job->checks.load = load_dependence_fit(job_records(job), job->records->len, all);
    bool ok = true;
    for (ScopeKind kind = 0; kind < (ScopeKind)LABEL_KINDS; kind++) {
        g_autoptr(GArray) labels = labels_gather(job_records(job), job->records->len, kind);
        give_labels(job, &clocks, all, labels, kind);
        ok = collect_scopes(job, ok, error);
    }
    job->checks.burstiness = network->dispersion.bursts;
    for (ScopeKind kind = 0; ok && kind < SCOPE_NETWORK; kind++) {
        control_discoveries(job, kind);
    }
    return ok;
}
